% Where ALS Prolog's manual differs from release 3.5.

_ is Expression ==> warn('made a whole float an integer, which the target does not') :- floats.
catch(Goal1, _, Goal2) ==> warn('may now catch errors from builtins that used to fail').
bufread/2 ==> warn('has no translation').

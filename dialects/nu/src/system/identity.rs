//! Who and where the process is: its numbers, its user, its host and its environment.

use nix::unistd::{self, Uid, User};
use trilogue_engine::{Atom, Call, Machine, Outcome, Term, builtins};
use trilogue_stream::bytes::os_string_of;

use super::{atom_of, string_of, unify_fields};
use crate::text::text;

fn unify_number(call: &mut Call, number: impl Into<i64>) -> Outcome {
    call.unify(0, Term::small(number.into()))
}

fn environment(machine: &mut Machine) -> Vec<[Term; 2]> {
    std::env::vars_os().map(|(name, value)| [atom_of(name), string_of(machine, value)]).collect()
}

builtins!(
    /// `getpid(?Id)`: The number of this process.
    fn process(call: &mut Call) -> Outcome {
        unify_number(call, std::process::id())
    }

    /// `getppid(?Id)`: The number of the parent process.
    fn parent(call: &mut Call) -> Outcome {
        unify_number(call, unistd::getppid().as_raw())
    }

    /// `getuid(?Id)`: The number of the real user.
    fn user(call: &mut Call) -> Outcome {
        unify_number(call, unistd::getuid().as_raw())
    }

    /// `geteuid(?Id)`: The number of the effective user.
    fn effective_user(call: &mut Call) -> Outcome {
        unify_number(call, unistd::geteuid().as_raw())
    }

    /// `getgid(?Id)`: The number of the real group.
    fn group(call: &mut Call) -> Outcome {
        unify_number(call, unistd::getgid().as_raw())
    }

    /// `getegid(?Id)`: The number of the effective group.
    fn effective_group(call: &mut Call) -> Outcome {
        unify_number(call, unistd::getegid().as_raw())
    }

    /// `getgroups(?Ids)`: The numbers of the groups that the process belongs to.
    fn groups(call: &mut Call) -> Outcome {
        let Ok(groups) = trilogue_system::groups() else { return Ok(false) };
        call.unify_list(0, &groups.iter().map(|&group| Term::small(group.into())).collect::<Vec<_>>())
    }

    /// `getlogin(?Name)`: The user's name, as an atom.
    fn login(call: &mut Call) -> Outcome {
        let user = User::from_uid(unistd::getuid()).ok().flatten();
        user.map_or(Ok(false), |user| call.unify(0, atom_of(user.name)))
    }

    /// `getpw(+User, ?Entry)`: The account of the user who has this name or number, as a list of
    /// `Name = Value`.
    fn account(call: &mut Call) -> Outcome {
        let found = match call.term(0).as_integer() {
            Some(number) => {
                u32::try_from(number).map_or(Ok(None), |number| User::from_uid(Uid::from_raw(number)))
            }
            None => User::from_name(&text(call, 0)?),
        };
        let Ok(Some(user)) = found else { return Ok(false) };
        let fields = [
            ("name", string_of(call, user.name)),
            ("passwd", string_of(call, &*user.passwd.to_string_lossy())),
            ("uid", Term::small(user.uid.as_raw().into())),
            ("gid", Term::small(user.gid.as_raw().into())),
            ("gecos", string_of(call, &*user.gecos.to_string_lossy())),
            ("dir", string_of(call, user.dir)),
            ("shell", string_of(call, user.shell)),
        ];
        unify_fields(call, &fields)
    }

    /// `hostname(?Name)`: The name of this machine, as an atom.
    fn host(call: &mut Call) -> Outcome {
        unistd::gethostname().map_or(Ok(false), |name| call.unify(0, atom_of(name)))
    }

    /// `getenv(?Name, ?Value)`: The environment has a variable of this name, whose Value is a string.
    fn environment_variable(call: &mut Call) -> Outcome {
        if call.term(0).is_variable() {
            let rows = environment(call);
            return call.unify_each(0, &rows);
        }
        let Some(value) = std::env::var_os(os_string_of(&text(call, 0)?)) else { return Ok(false) };
        let value = string_of(call, value);
        call.unify(1, value)
    }

    /// `environ(?Variables)`: The whole environment, as a list of `Name = String`.
    fn whole_environment(call: &mut Call) -> Outcome {
        let pairs: Vec<Term> =
            environment(call).iter().map(|pair| call.compound(Atom::EQUAL, pair)).collect();
        call.unify_list(0, &pairs)
    }
);

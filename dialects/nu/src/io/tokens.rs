//! Tokens as terms: each is a value and a type.

use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::Stream;
use trilogue_syntax::{ErrorKind, Lexer, Number, Source, Syntax, TextSource, TokenKind, WriteOptions};

use super::{finish_term, write};
use crate::text::string;

/// An opening bracket that does not begin the arguments of a name.
const SPACED_BRACKET: &str = " (";

enum Token {
    Name(String),
    Quoted(String),
    Variable(String),
    Number(trilogue_engine::Number),
    String(String),
    End,
    EndOfFile,
    /// A character that can begin no token.
    Junk(char),
}

/// Reads a token. `follows_name` tells whether an opening bracket could begin arguments.
fn next_token(source: &mut impl Source, syntax: &Syntax, follows_name: bool) -> Token {
    let mut buffer = String::new();
    let token = Lexer::new(source, syntax, &mut buffer).next_token();
    let text = |text: trilogue_syntax::Text| text.within(&buffer).to_owned();
    match token.kind {
        TokenKind::Name(sign)
            if matches!(sign.within(&buffer), "+" | "-")
                && source.peek(0).is_some_and(|next| next.is_ascii_digit()) =>
        {
            match next_token(source, syntax, false) {
                Token::Number(number) if buffer == "-" => {
                    trilogue_engine::arithmetic::functions::negate(&[number])
                        .map_or(Token::Junk('-'), Token::Number)
                }
                unsigned => unsigned,
            }
        }
        TokenKind::Name(name) => Token::Name(text(name)),
        TokenKind::QuotedName(name) => Token::Quoted(text(name)),
        TokenKind::Variable(name) => Token::Variable(text(name)),
        TokenKind::Number(Number::Integer(value)) => Token::Number(trilogue_engine::Number::Integer(value)),
        TokenKind::Number(Number::BigInteger(value)) => Token::Number(value.into()),
        TokenKind::Number(Number::Float(value)) => Token::Number(trilogue_engine::Number::Float(value)),
        TokenKind::DoubleQuoted(characters) | TokenKind::BackQuoted(characters) => {
            Token::String(text(characters))
        }
        TokenKind::Punctuation('(') if token.is_spaced || !follows_name => {
            Token::Name(SPACED_BRACKET.to_owned())
        }
        TokenKind::Punctuation(character) => Token::Name(character.to_string()),
        TokenKind::End => Token::End,
        TokenKind::EndOfFile | TokenKind::Invalid(ErrorKind::UnclosedComment) => Token::EndOfFile,
        TokenKind::Invalid(
            ErrorKind::UnexpectedCharacter(character)
            | ErrorKind::CharacterInQuotes(character)
            | ErrorKind::UnclosedQuote(character)
            | ErrorKind::BadEscape(character),
        ) => Token::Junk(character),
        TokenKind::Invalid(_) => Token::Junk('\0'),
    }
}

/// The tokens up to the end of the text, or the first that `is_last` picks, which is left out.
fn tokens_until(source: &mut impl Source, syntax: &Syntax, is_last: fn(&Token) -> bool) -> Vec<Token> {
    let mut tokens = Vec::new();
    loop {
        let follows_name = match tokens.last() {
            Some(Token::Name(name)) => !matches!(&**name, "(" | SPACED_BRACKET | "[" | "{" | "," | "|"),
            last => matches!(last, Some(Token::Quoted(_))),
        };
        match next_token(source, syntax, follows_name) {
            token if is_last(&token) || matches!(token, Token::EndOfFile) => return tokens,
            token => tokens.push(token),
        }
    }
}

impl Token {
    fn terms(&self, machine: &mut Machine) -> [Term; 2] {
        let (value, kind) = match self {
            Token::Name(name) => (Atom::transient(name).into(), "atom"),
            Token::Quoted(name) => (Atom::transient(name).into(), "quoted"),
            Token::Variable(name) => (machine.code_list(name), "var"),
            Token::Number(number) => (machine.number_term(number), "number"),
            Token::String(text) => (machine.code_list(text), "string"),
            Token::End => (Atom::DOT.into(), "end"),
            Token::EndOfFile => (Term::NIL, "end_of_file"),
            Token::Junk(character) => (Term::code(*character), "junk"),
        };
        [value, Term::atom(kind)]
    }
}

fn unify_token(call: &mut Call, first: usize, token: &Token) -> Outcome {
    let [value, kind] = token.terms(call);
    Ok(call.unify(first, value)? && call.unify(first + 1, kind)?)
}

fn unify_pairs(call: &mut Call, tokens: &[Token]) -> Outcome {
    let pair = |token: &Token| {
        let [value, kind] = token.terms(call);
        call.cons(value, kind)
    };
    let pairs: Vec<Term> = tokens.iter().map(pair).collect();
    call.unify_list(call.arity() - 1, &pairs)
}

/// Text that reads as the `Token.Type` pairs of an argument.
pub(super) fn spelled(call: &Call, index: usize) -> Result<String, Stop> {
    let quoted = WriteOptions { quote_all: true, ..write::CANONICAL };
    let spelling = |pair: Term| {
        let (value, kind) = pair.as_cons()?;
        Some(match (kind.as_name()?, value.as_name()) {
            ("atom", Some(".")) | ("quoted", Some(_)) => call.message_text(value, &quoted, call.scope()),
            ("atom", Some(name)) => name.trim_start().to_owned(),
            ("var", _) => value.as_code_list()?,
            ("number", _) if value.is_number() => call.message_text(value, &quoted, call.scope()),
            ("string", _) => call.message_text(
                value,
                &WriteOptions { strings: true, ..WriteOptions::QUOTED },
                call.scope(),
            ),
            ("end", _) => ".\n".to_owned(),
            ("junk", _) => value.as_code()?.to_string(),
            _ => return None,
        })
    };
    let mut text = String::new();
    for pair in call.list(index)? {
        let spelling = spelling(pair).ok_or_else(|| Problem::expected("Token.Type", pair).at(index))?;
        if !text.is_empty() && (spelling != "(" || pair.argument(0).as_name() != Some("(")) {
            text.push(' ');
        }
        text.push_str(&spelling);
    }
    Ok(text)
}

/// Reads from the stream of a builtin that has so many other arguments.
fn from_stream<T>(
    call: &mut Call,
    others: usize,
    mut read: impl FnMut(&mut Stream, &Syntax) -> T,
) -> Result<T, Stop> {
    let chosen = call.input_stream(call.leading_stream(others))?;
    let syntax = call.dialect(call.scope()).reader.syntax;
    call.on_stream(chosen, |stream| {
        stream.begin_read()?;
        let result = read(stream, &syntax);
        stream.take_error().map_or(Ok(result), Err)
    })
}

builtins!(
    /// `getToken(?Token, ?Type)`, `getToken(+Stream, ?Token, ?Type)`: Reads a token. Type is `atom`,
    /// `quoted`, `var`, `number`, `string`, `end`, `junk` or `end_of_file`.
    fn get_token(call: &mut Call) -> Outcome {
        let token = from_stream(call, 2, |stream, syntax| {
            let token = next_token(stream, syntax, true);
            match token {
                Token::End => finish_term(stream),
                Token::EndOfFile => stream.pass_end(),
                _ => {}
            }
            token
        })?;
        unify_token(call, call.arity() - 2, &token)
    }

    /// `getTokenList(?Tokens)`, `getTokenList(+Stream, ?Tokens)`: Reads `Token.Type` pairs, up to a full stop
    /// or the end of the file.
    fn get_token_list(call: &mut Call) -> Outcome {
        let tokens = from_stream(call, 1, |stream, syntax| {
            let tokens = tokens_until(stream, syntax, |token| matches!(token, Token::End));
            finish_term(stream);
            tokens
        })?;
        unify_pairs(call, &tokens)
    }

    /// `putTokenList(+Tokens)`, `putTokenList(+Stream, +Tokens)`: Writes `Token.Type` pairs so that they read
    /// back.
    fn put_token_list(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(call.leading_stream(1))?;
        let text = spelled(call, call.arity() - 1)?;
        call.put_text(chosen, &text)
    }

    /// `tokenize(+String, ?Tokens)`: The `Token.Type` pairs of all of String.
    fn tokenize(call: &mut Call) -> Outcome {
        let text = string(call, 0)?;
        let syntax = call.dialect(call.scope()).reader.syntax;
        unify_pairs(call, &tokens_until(&mut TextSource::new(&text), &syntax, |_| false))
    }

    /// `tokenize(+String, ?Token, ?Type, ?Rest)`: String begins with this token, and Rest follows it.
    fn first_token(call: &mut Call) -> Outcome {
        let text = string(call, 0)?;
        let syntax = call.dialect(call.scope()).reader.syntax;
        let mut source = TextSource::new(&text);
        let token = next_token(&mut source, &syntax, true);
        Ok(unify_token(call, 1, &token)? && call.unify_codes(3, source.rest())?)
    }
);

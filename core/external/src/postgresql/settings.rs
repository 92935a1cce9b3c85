//! The parameters of a connection: those of its URL, then those of its service, then those of the environment.
//!
//! No message here quotes the URL, since any part of a wrong one may be a password.

use std::collections::HashMap;
use std::env;
use std::path::PathBuf;
use std::str::FromStr;

use percent_encoding::percent_decode_str;

use crate::fault::Fault;
use crate::urls::after_scheme;

/// Each parameter, and the variable that gives it, if one does.
const PARAMETERS: &[(&str, Option<&str>)] = &[
    ("application_name", Some("PGAPPNAME")),
    ("channel_binding", Some("PGCHANNELBINDING")),
    ("client_encoding", Some("PGCLIENTENCODING")),
    ("connect_timeout", Some("PGCONNECT_TIMEOUT")),
    ("dbname", Some("PGDATABASE")),
    ("fallback_application_name", None),
    ("gssencmode", Some("PGGSSENCMODE")),
    ("host", Some("PGHOST")),
    ("hostaddr", Some("PGHOSTADDR")),
    ("keepalives", None),
    ("keepalives_count", None),
    ("keepalives_idle", None),
    ("keepalives_interval", None),
    ("keepalives_retries", None),
    ("load_balance_hosts", Some("PGLOADBALANCEHOSTS")),
    ("options", Some("PGOPTIONS")),
    ("passfile", Some("PGPASSFILE")),
    ("password", Some("PGPASSWORD")),
    ("port", Some("PGPORT")),
    ("require_auth", Some("PGREQUIREAUTH")),
    ("requirepeer", Some("PGREQUIREPEER")),
    ("requiressl", Some("PGREQUIRESSL")),
    ("service", Some("PGSERVICE")),
    ("ssl_max_protocol_version", Some("PGSSLMAXPROTOCOLVERSION")),
    ("ssl_min_protocol_version", Some("PGSSLMINPROTOCOLVERSION")),
    ("sslcert", Some("PGSSLCERT")),
    ("sslcertmode", Some("PGSSLCERTMODE")),
    ("sslcompression", Some("PGSSLCOMPRESSION")),
    ("sslcrl", Some("PGSSLCRL")),
    ("sslcrldir", Some("PGSSLCRLDIR")),
    ("sslkey", Some("PGSSLKEY")),
    ("sslmode", Some("PGSSLMODE")),
    ("sslnegotiation", Some("PGSSLNEGOTIATION")),
    ("sslpassword", None),
    ("sslrootcert", Some("PGSSLROOTCERT")),
    ("sslsni", Some("PGSSLSNI")),
    ("target_session_attrs", Some("PGTARGETSESSIONATTRS")),
    ("tcp_user_timeout", None),
    ("user", Some("PGUSER")),
];

#[derive(Default)]
pub(super) struct Settings(HashMap<&'static str, String>);

fn decoded(text: &str) -> Result<String, Fault> {
    let text = percent_decode_str(text).decode_utf8().map_err(|_| Fault::refused("the URL is not UTF-8"))?;
    Ok(text.into_owned())
}

fn parameter(name: &str, place: &str) -> Result<&'static str, Fault> {
    let known = PARAMETERS.iter().map(|(known, _)| *known).find(|known| *known == name);
    known.ok_or_else(|| Fault::Refused(format!("{place} has a parameter that is not known")))
}

fn in_home(name: &str) -> Option<PathBuf> {
    Some(env::home_dir()?.join(name))
}

impl Settings {
    pub(super) fn of(url: &str) -> Result<Settings, Fault> {
        let mut settings = Settings::default();
        settings.read_url(after_scheme(url).unwrap_or(url))?;
        if let Some(service) =
            settings.get("service").map(str::to_owned).or_else(|| env::var("PGSERVICE").ok())
        {
            settings.read_service(&service)?;
        }
        for (name, variable) in PARAMETERS {
            if let Some(value) = variable.and_then(env::var_os) {
                let value =
                    value.into_string().map_err(|_| Fault::Refused(format!("{name} is not UTF-8")))?;
                settings.0.entry(name).or_insert(value);
            }
        }
        settings.refuse_unmet_demands()?;
        Ok(settings)
    }

    /// Reads `user:password@host:port,host:port/dbname?name=value&name=value`, of which any part may be missing.
    fn read_url(&mut self, url: &str) -> Result<(), Fault> {
        let authority = url.split('/').next().unwrap_or(url);
        let (credentials, rest) = authority.rfind('@').map_or(("", url), |at| (&url[..at], &url[at + 1..]));
        let (user, password) = credentials.split_once(':').unwrap_or((credentials, ""));
        let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
        let (servers, database) = rest.split_once('/').unwrap_or((rest, ""));
        let (hosts, ports): (Vec<&str>, Vec<&str>) = (servers.split(','))
            .map(|server| match server.strip_prefix('[').and_then(|server| server.split_once(']')) {
                Some((address, port)) => (address, port.trim_start_matches(':')),
                None => server.split_once(':').unwrap_or((server, "")),
            })
            .unzip();
        let hosts = hosts.join(",");
        let ports = ports.join(",");
        for (name, value) in
            [("user", user), ("password", password), ("host", &hosts), ("port", &ports), ("dbname", database)]
        {
            if value.contains(|character| character != ',') {
                self.0.insert(name, decoded(value)?);
            }
        }
        for pair in query.split('&').filter(|pair| !pair.is_empty()) {
            let pair = if pair == "ssl=true" { "sslmode=require" } else { pair };
            let (name, value) =
                pair.split_once('=').ok_or_else(|| Fault::refused("a parameter of the URL has no value"))?;
            self.0.insert(parameter(&decoded(name)?, "the URL")?, decoded(value)?);
        }
        Ok(())
    }

    fn read_service(&mut self, service: &str) -> Result<(), Fault> {
        let own = env::var_os("PGSERVICEFILE").map(PathBuf::from).or_else(|| in_home(".pg_service.conf"));
        let shared = env::var_os("PGSYSCONFDIR").map(|folder| PathBuf::from(folder).join("pg_service.conf"));
        let heading = format!("[{service}]");
        for file in own.into_iter().chain(shared).filter(|file| file.exists()) {
            let text = std::fs::read_to_string(&file)?;
            let mut lines = text.lines().map(str::trim).zip(1..).skip_while(|(line, _)| *line != heading);
            if lines.next().is_none() {
                continue;
            }
            for (line, number) in lines.take_while(|(line, _)| !line.starts_with('[')) {
                if !line.is_empty() && !line.starts_with('#') {
                    let (name, value) = line.split_once('=').unwrap_or_default();
                    let name = parameter(name, &format!("{}:{number}", file.display()))?;
                    self.0.entry(name).or_insert_with(|| value.to_owned());
                }
            }
            return Ok(());
        }
        Err(Fault::Refused(format!("no service file defines {service}")))
    }

    /// A demand for safety that cannot be met must not pass unheeded.
    fn refuse_unmet_demands(&self) -> Result<(), Fault> {
        let mut demands = ["require_auth", "requirepeer"].into_iter().filter(|name| self.get(name).is_some());
        let demand = match (self.get("gssencmode"), self.get("sslcertmode")) {
            (Some("require"), _) => Some("gssencmode=require"),
            (_, Some("require")) => Some("sslcertmode=require"),
            _ => demands.next(),
        };
        demand.map_or(Ok(()), |demand| Err(Fault::Refused(format!("{demand} is not supported"))))
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str).filter(|value| !value.is_empty())
    }

    pub(super) fn list(&self, name: &str) -> Vec<&str> {
        self.get(name).map_or(Vec::new(), |values| values.split(',').collect())
    }

    pub(super) fn number<T: FromStr>(&self, name: &str) -> Result<Option<T>, Fault> {
        let parsed = self.get(name).map(|value| value.trim().parse()).transpose();
        parsed.map_err(|_| Fault::Refused(format!("{name} must be a number")))
    }

    pub(super) fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>, Fault> {
        let Some(value) = self.get(name) else { return Ok(None) };
        let words: Vec<&str> = choices.iter().map(|(word, _)| *word).collect();
        let chosen = choices.iter().find(|(word, _)| *word == value).map(|(_, meaning)| Some(*meaning));
        chosen.ok_or_else(|| Fault::Refused(format!("{name} must be one of {}", words.join(", "))))
    }

    /// The file that a parameter names, or else this one under the home directory, if it exists.
    pub(super) fn file(&self, name: &str, default: &str) -> Option<PathBuf> {
        self.get(name).map(PathBuf::from).or_else(|| in_home(default)).filter(|file| file.exists())
    }
}

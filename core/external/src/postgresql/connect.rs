//! Making a connection: each server in turn, with TLS or without as `sslmode` allows.

use std::hash::{BuildHasher, RandomState};
use std::net::IpAddr;
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use nix::unistd::{User, geteuid};
use postgres::config::{ChannelBinding, SslMode, SslNegotiation};
use postgres::{Client, Config, NoTls};

use super::password_file;
use super::settings::Settings;
use super::tls::{self, Mode};
use crate::fault::Fault;

const DEFAULT_PORT: u16 = 5432;
/// Where a server's socket is looked for, if no host is named.
const SOCKET_DIRECTORIES: [&str; 2] = ["/var/run/postgresql", "/tmp"];
/// The variables that give a setting of the session.
const SESSION_DEFAULTS: [(&str, &str); 3] =
    [("PGDATESTYLE", "datestyle"), ("PGTZ", "timezone"), ("PGGEQO", "geqo")];

const STANDBY: &str = "pg_is_in_recovery()";
/// For each `target_session_attrs`, the conditions on a server, best first.
const TARGETS: &[(&str, &[Option<&str>])] = &[
    ("any", &[None]),
    ("read-write", &[Some("current_setting('transaction_read_only') = 'off'")]),
    ("read-only", &[Some("current_setting('transaction_read_only') = 'on'")]),
    ("primary", &[Some("NOT pg_is_in_recovery()")]),
    ("standby", &[Some(STANDBY)]),
    ("prefer-standby", &[Some(STANDBY), None]),
];

struct Server {
    /// A name, an address or the directory of a socket.
    host: String,
    address: Option<IpAddr>,
    port: u16,
}

fn servers(settings: &Settings) -> Result<Vec<Server>, Fault> {
    let [hosts, addresses, ports] = ["host", "hostaddr", "port"].map(|name| settings.list(name));
    let count = hosts.len().max(addresses.len()).max(1);
    if [&hosts, &addresses].iter().any(|list| ![0, count].contains(&list.len()))
        || ![0, 1, count].contains(&ports.len())
    {
        return Err(Fault::refused("host, hostaddr and port list different numbers of servers"));
    }
    let mut servers = Vec::new();
    for index in 0..count {
        let [host, address, port] =
            [hosts.get(index), addresses.get(index), ports.get(index).or(ports.first())]
                .map(|value| value.copied().filter(|value| !value.is_empty()));
        let port =
            port.map_or(Ok(DEFAULT_PORT), str::parse).map_err(|_| Fault::refused("port must be a number"))?;
        let has_socket = |folder: &&str| Path::new(folder).join(format!(".s.PGSQL.{port}")).exists();
        let host = host.or(address).or_else(|| SOCKET_DIRECTORIES.into_iter().find(has_socket));
        let address = address
            .map(str::parse)
            .transpose()
            .map_err(|_| Fault::refused("hostaddr must be an IP address"))?;
        servers.push(Server { host: host.unwrap_or(SOCKET_DIRECTORIES[0]).to_owned(), address, port });
    }
    if settings.choice("load_balance_hosts", &[("disable", false), ("random", true)])? == Some(true) {
        let order = RandomState::new();
        servers.sort_by_key(|server| order.hash_one((&server.host, server.address, server.port)));
    }
    Ok(servers)
}

/// What is the same for every server.
fn common_config(settings: &Settings) -> Result<Config, Fault> {
    let mut config = Config::new();
    let login = || Some(User::from_uid(geteuid()).ok()??.name);
    let user = settings
        .get("user")
        .map(str::to_owned)
        .or_else(login)
        .ok_or_else(|| Fault::refused("no user is named"))?;
    config.user(&user).dbname(settings.get("dbname").unwrap_or(&user));
    if let Some(name) = settings.get("application_name").or(settings.get("fallback_application_name")) {
        config.application_name(name);
    }
    let mut options = settings.get("options").unwrap_or_default().to_owned();
    for (variable, name) in SESSION_DEFAULTS {
        if let Some(value) =
            std::env::var(variable).ok().filter(|value| !value.eq_ignore_ascii_case("default"))
        {
            options += &format!(" -c {name}={}", value.replace('\\', "\\\\").replace(' ', "\\ "));
        }
    }
    if !options.is_empty() {
        config.options(&options);
    }
    let bindings = [
        ("disable", ChannelBinding::Disable),
        ("prefer", ChannelBinding::Prefer),
        ("require", ChannelBinding::Require),
    ];
    config.channel_binding(settings.choice("channel_binding", &bindings)?.unwrap_or(ChannelBinding::Prefer));
    let negotiations = [("postgres", SslNegotiation::Postgres), ("direct", SslNegotiation::Direct)];
    config.ssl_negotiation(
        settings.choice("sslnegotiation", &negotiations)?.unwrap_or(SslNegotiation::Postgres),
    );
    config.keepalives(settings.number::<i64>("keepalives")? != Some(0));
    if let Some(idle) = positive(settings, "keepalives_idle")? {
        config.keepalives_idle(Duration::from_secs(idle));
    }
    if let Some(interval) = positive(settings, "keepalives_interval")? {
        config.keepalives_interval(Duration::from_secs(interval));
    }
    if let Some(count) = positive(settings, "keepalives_count")?.or(positive(settings, "keepalives_retries")?)
    {
        config.keepalives_retries(count as u32);
    }
    if let Some(timeout) = positive(settings, "tcp_user_timeout")? {
        config.tcp_user_timeout(Duration::from_millis(timeout));
    }
    Ok(config)
}

/// A number for which zero or less means the default.
fn positive(settings: &Settings, name: &str) -> Result<Option<u64>, Fault> {
    Ok(settings.number::<i32>(name)?.filter(|value| *value > 0).map(|value| value as u64))
}

pub(super) fn connect(settings: &Settings) -> Result<Client, Fault> {
    let config = common_config(settings)?;
    let servers = servers(settings)?;
    let mode = Mode::of(settings)?;
    if config.get_ssl_negotiation() == SslNegotiation::Direct && mode < Mode::Require {
        return Err(Fault::refused("sslnegotiation=direct needs sslmode=require or stronger"));
    }
    let mut reasons = Vec::new();
    for condition in settings.choice("target_session_attrs", TARGETS)?.unwrap_or(&[None]) {
        for server in &servers {
            let client = connect_to(server, config.clone(), mode, settings);
            match client.and_then(|client| if_suitable(client, *condition)) {
                Ok(client) => return Ok(client),
                Err(fault) => {
                    reasons.push(format!("cannot connect to {} port {}: {fault}", server.host, server.port))
                }
            }
        }
    }
    Err(Fault::Refused(reasons.join("; ")))
}

fn if_suitable(mut client: Client, condition: Option<&str>) -> Result<Client, Fault> {
    match condition {
        Some(condition) if client.query_typed(&format!("SELECT WHERE {condition}"), &[])?.is_empty() => {
            Err(Fault::refused("it is not the kind of server that target_session_attrs asks for"))
        }
        _ => Ok(client),
    }
}

fn connect_to(server: &Server, mut config: Config, mode: Mode, settings: &Settings) -> Result<Client, Fault> {
    config.host(&server.host).port(server.port);
    if let Some(address) = server.address {
        config.hostaddr(address);
    }
    let mut reasons = Vec::new();
    if let Some(password) = settings.get("password") {
        config.password(password);
    } else if let Some(file) = settings.file("passfile", ".pgpass") {
        let host = if SOCKET_DIRECTORIES.contains(&&*server.host) { "localhost" } else { &server.host };
        let [database, user] = [config.get_dbname(), config.get_user()].map(Option::unwrap_or_default);
        match password_file::look_up(&file, [host, &server.port.to_string(), database, user]) {
            Ok(Some(password)) => _ = config.password(password),
            Ok(None) => {}
            Err(reason) => reasons.push(reason),
        }
    }
    let ways: &[SslMode] = match mode {
        _ if server.host.starts_with('/') && server.address.is_none() => &[SslMode::Disable],
        Mode::Disable => &[SslMode::Disable],
        Mode::Allow => &[SslMode::Disable, SslMode::Require],
        Mode::Prefer => &[SslMode::Prefer, SslMode::Disable],
        Mode::Require | Mode::VerifyCa | Mode::VerifyFull => &[SslMode::Require],
    };
    for way in ways {
        config.ssl_mode(*way);
        match attempt(config.clone(), mode, settings) {
            Ok(client) => return Ok(client),
            Err(fault) => reasons.push(fault.to_string()),
        }
    }
    reasons.dedup();
    Err(Fault::Refused(reasons.join("; ")))
}

fn attempt(config: Config, mode: Mode, settings: &Settings) -> Result<Client, Fault> {
    let connector = match config.get_ssl_mode() {
        SslMode::Disable => None,
        _ => Some(tls::connector(mode, settings)?),
    };
    let connect = move || match connector {
        Some(connector) => config.connect(connector),
        None => config.connect(NoTls),
    };
    let Some(seconds) = positive(settings, "connect_timeout")? else { return Ok(connect()?) };
    // The client's own time limit would not cover a server that accepts the call and then says nothing.
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || _ = sender.send(connect()))?;
    Ok(receiver
        .recv_timeout(Duration::from_secs(seconds))
        .map_err(|_| Fault::refused("connect_timeout has passed"))??)
}

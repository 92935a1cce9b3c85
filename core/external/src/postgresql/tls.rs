//! TLS, and how far each `sslmode` checks the server's certificate.

use std::fmt::Display;
use std::net::IpAddr;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::Arc;

use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{CryptoProvider, WebPkiSupportedAlgorithms, ring};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{
    CertificateDer, CertificateRevocationListDer, PrivateKeyDer, ServerName, SignatureVerificationAlgorithm,
    UnixTime,
};
use rustls::sign::{CertifiedKey, SingleCertAndKey};
use rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, Error, RootCertStore, SignatureScheme, version,
};
use tokio_postgres_rustls::MakeRustlsConnect;
use x509_cert::der::oid::db::rfc4519::COMMON_NAME;
use x509_cert::der::{Decode, Encode};
use x509_cert::ext::pkix::SubjectAltName;
use x509_cert::ext::pkix::name::GeneralName;
use x509_cert::{Certificate, Version};

use super::settings::Settings;
use crate::fault::Fault;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Mode {
    Disable,
    Allow,
    Prefer,
    Require,
    VerifyCa,
    VerifyFull,
}

const MODES: &[(&str, Mode)] = &[
    ("disable", Mode::Disable),
    ("allow", Mode::Allow),
    ("prefer", Mode::Prefer),
    ("require", Mode::Require),
    ("verify-ca", Mode::VerifyCa),
    ("verify-full", Mode::VerifyFull),
];
const VERSIONS: &[(&str, u8)] = &[("TLSv1", 0), ("TLSv1.1", 1), ("TLSv1.2", 2), ("TLSv1.3", 3)];

impl Mode {
    pub(super) fn of(settings: &Settings) -> Result<Mode, Fault> {
        match (settings.choice("sslmode", MODES)?, settings.get("sslrootcert")) {
            (None | Some(Mode::VerifyFull), Some("system")) => Ok(Mode::VerifyFull),
            (_, Some("system")) => Err(Fault::refused("sslrootcert=system needs sslmode=verify-full")),
            (Some(mode), _) => Ok(mode),
            _ if settings.get("requiressl") == Some("1") => Ok(Mode::Require),
            _ => Ok(Mode::Prefer),
        }
    }
}

fn unusable(what: impl Display, error: impl Display) -> Fault {
    Fault::Refused(format!("cannot use {what}: {error}"))
}

fn read_all<T: PemObject>(file: &Path) -> Result<Vec<T>, Fault> {
    T::pem_file_iter(file).and_then(Iterator::collect).map_err(|error| unusable(file.display(), error))
}

pub(super) fn connector(mode: Mode, settings: &Settings) -> Result<MakeRustlsConnect, Fault> {
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds with just a C compiler")]
    let provider = Arc::new(ring::default_provider());
    let least = settings.choice("ssl_min_protocol_version", VERSIONS)?.unwrap_or(0);
    let most = settings.choice("ssl_max_protocol_version", VERSIONS)?.unwrap_or(u8::MAX);
    let versions = [(2, &version::TLS12), (3, &version::TLS13)].into_iter();
    let versions: Vec<_> =
        versions.filter(|(minor, _)| (least..=most).contains(minor)).map(|it| it.1).collect();
    let verifier = Verifier {
        trust: Trust::of(mode, settings, &provider)?,
        checks_name: mode == Mode::VerifyFull,
        algorithms: provider.signature_verification_algorithms,
    };
    let identity = identity(settings, &provider)?;
    let builder = ClientConfig::builder_with_provider(provider)
        .with_protocol_versions(&versions)
        .map_err(|error| unusable("these versions of TLS", error))?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(verifier));
    let mut config = match identity {
        Some(identity) => builder.with_client_cert_resolver(Arc::new(SingleCertAndKey::from(identity))),
        None => builder.with_no_client_auth(),
    };
    config.enable_sni = settings.get("sslsni") != Some("0");
    config.alpn_protocols = vec![b"postgresql".to_vec()];
    Ok(MakeRustlsConnect::new(config))
}

/// The client's own certificate and key, if it has them.
fn identity(settings: &Settings, provider: &CryptoProvider) -> Result<Option<CertifiedKey>, Fault> {
    let is_wanted = settings.choice("sslcertmode", &[("disable", false), ("allow", true)])? != Some(false);
    let Some(chain) = settings.file("sslcert", ".postgresql/postgresql.crt").filter(|_| is_wanted) else {
        return Ok(None);
    };
    let file = settings.file("sslkey", ".postgresql/postgresql.key");
    let file = file.ok_or_else(|| unusable(chain.display(), "sslkey names no file with its key"))?;
    let metadata = file.metadata()?;
    if metadata.mode() & if metadata.uid() == 0 { 0o037 } else { 0o077 } != 0 {
        return Err(unusable(file.display(), "others have access to it; give it mode 0600"));
    }
    let key = PrivateKeyDer::from_pem_file(&file)
        .map_err(|_| unusable(file.display(), "it has no unencrypted PEM key"))?;
    let key = provider.key_provider.load_private_key(key).map_err(|error| unusable(file.display(), error))?;
    Ok(Some(CertifiedKey::new(read_all(&chain)?, key)))
}

fn revocation_lists(settings: &Settings) -> Result<Vec<CertificateRevocationListDer<'static>>, Fault> {
    let mut files = Vec::from_iter(settings.file("sslcrl", ".postgresql/root.crl"));
    if let Some(folder) = settings.get("sslcrldir") {
        for entry in std::fs::read_dir(folder).map_err(|error| unusable(folder, error))? {
            files.push(entry?.path());
        }
    }
    let lists: Vec<Vec<_>> =
        files.iter().filter(|file| file.is_file()).map(|file| read_all(file)).collect::<Result<_, _>>()?;
    Ok(lists.concat())
}

/// The certificates that are trusted.
#[derive(Debug)]
struct Trust {
    chains: Arc<WebPkiServerVerifier>,
    /// Those that may vouch for a server with no chain. There are none if revocations must be checked.
    roots: Vec<Certificate>,
}

impl Trust {
    /// As in libpq, a file of root certificates is heeded in every mode.
    fn of(mode: Mode, settings: &Settings, provider: &Arc<CryptoProvider>) -> Result<Option<Trust>, Fault> {
        let certificates = match settings.file("sslrootcert", ".postgresql/root.crt") {
            _ if settings.get("sslrootcert") == Some("system") => {
                rustls_native_certs::load_native_certs().certs
            }
            Some(file) => read_all(&file)?,
            None if mode < Mode::VerifyCa => return Ok(None),
            None => {
                return Err(Fault::refused(
                    "there is no file of root certificates; name one with sslrootcert",
                ));
            }
        };
        let revoked = revocation_lists(settings)?;
        let mut roots = Vec::new();
        if revoked.is_empty() {
            roots.extend(certificates.iter().filter_map(|root| Certificate::from_der(root).ok()));
        }
        let mut store = RootCertStore::empty();
        store.add_parsable_certificates(certificates);
        let builder = WebPkiServerVerifier::builder_with_provider(store.into(), Arc::clone(provider))
            .with_crls(revoked);
        let chains = builder.build().map_err(|error| unusable("the root certificates", error))?;
        Ok(Some(Trust { chains, roots }))
    }

    /// PostgreSQL's manual shows how to make two kinds of certificate that the Web's rules refuse: one that is its own
    /// root, and one of version 1 that a root has signed.
    fn vouches_for(
        &self,
        server: &Certificate,
        algorithms: &WebPkiSupportedAlgorithms,
        now: UnixTime,
    ) -> bool {
        let body = &server.tbs_certificate;
        let is_issuer = |root: &Certificate| {
            root.tbs_certificate.subject == body.issuer
                && body
                    .to_der()
                    .is_ok_and(|text| has_signed(root, &text, server.signature.raw_bytes(), algorithms.all))
        };
        let vouches =
            |root: &&Certificate| *root == server || (body.version == Version::V1 && is_issuer(root));
        is_current(server, now) && self.roots.iter().filter(vouches).any(|root| is_current(root, now))
    }
}

fn is_current(certificate: &Certificate, now: UnixTime) -> bool {
    let validity = certificate.tbs_certificate.validity;
    let [start, end] =
        [validity.not_before, validity.not_after].map(|time| time.to_unix_duration().as_secs());
    (start..=end).contains(&now.as_secs())
}

fn has_signed(
    signer: &Certificate,
    message: &[u8],
    signature: &[u8],
    algorithms: &[&dyn SignatureVerificationAlgorithm],
) -> bool {
    let key = signer.tbs_certificate.subject_public_key_info.subject_public_key.raw_bytes();
    algorithms.iter().any(|algorithm| algorithm.verify_signature(key, message, signature).is_ok())
}

/// Whether a name in a certificate is the host's. A star at its start stands for one label.
fn fits(pattern: &[u8], host: &str) -> bool {
    match (pattern.strip_prefix(b"*."), host.split_once('.')) {
        (Some(domain), Some((_, rest))) => domain.eq_ignore_ascii_case(rest.as_bytes()),
        _ => pattern.eq_ignore_ascii_case(host.as_bytes()),
    }
}

/// The common name counts only if there is no alternative name of the host's kind.
fn names_host(certificate: &Certificate, host: &str) -> bool {
    let address = host.parse().ok().map(|address| match address {
        IpAddr::V4(address) => address.octets().to_vec(),
        IpAddr::V6(address) => address.octets().to_vec(),
    });
    let body = &certificate.tbs_certificate;
    let Ok(alternatives) = body.get::<SubjectAltName>() else { return false };
    let mut has_alternative = false;
    for name in alternatives.iter().flat_map(|(_, names)| &names.0) {
        match name {
            GeneralName::DnsName(name) if fits(name.as_bytes(), host) => return true,
            GeneralName::IpAddress(bytes) if Some(bytes.as_bytes()) == address.as_deref() => return true,
            GeneralName::DnsName(_) => has_alternative |= address.is_none(),
            GeneralName::IpAddress(_) => has_alternative |= address.is_some(),
            _ => {}
        }
    }
    let common = body.subject.0.iter().flat_map(|part| part.0.iter()).find(|part| part.oid == COMMON_NAME);
    !has_alternative && common.is_some_and(|name| fits(name.value.value(), host))
}

#[derive(Debug)]
struct Verifier {
    trust: Option<Trust>,
    checks_name: bool,
    algorithms: WebPkiSupportedAlgorithms,
}

fn parsed(certificate: &CertificateDer) -> Result<Certificate, Error> {
    Certificate::from_der(certificate).map_err(|_| CertificateError::BadEncoding.into())
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        server: &CertificateDer,
        intermediates: &[CertificateDer],
        host: &ServerName,
        response: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let certificate = parsed(server)?;
        if let Some(trust) =
            self.trust.as_ref().filter(|trust| !trust.vouches_for(&certificate, &self.algorithms, now))
        {
            match trust.chains.verify_server_cert(server, intermediates, host, response, now) {
                // The name is checked last, so the chain is sound.
                Ok(_)
                | Err(Error::InvalidCertificate(
                    CertificateError::NotValidForName | CertificateError::NotValidForNameContext { .. },
                )) => {}
                Err(error) => return Err(error),
            }
        }
        if self.checks_name && !names_host(&certificate, &host.to_str()) {
            return Err(CertificateError::NotValidForName.into());
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        server: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        let server = parsed(server)?;
        let mut schemes = self.algorithms.mapping.iter().filter(|(scheme, _)| *scheme == signed.scheme);
        match schemes.any(|(_, algorithms)| has_signed(&server, message, signed.signature(), algorithms)) {
            true => Ok(HandshakeSignatureValid::assertion()),
            false => Err(CertificateError::BadSignature.into()),
        }
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        server: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        let key = parsed(server)?.tbs_certificate.subject_public_key_info.to_der();
        let key = key.map_err(|_| CertificateError::BadEncoding)?;
        rustls::crypto::verify_tls13_signature_with_raw_key(message, &key.into(), signed, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}

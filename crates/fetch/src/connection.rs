//! The proxy and the certificates that a download uses, chosen from the environment as curl does.

use std::env;
use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use ureq::http::Uri;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Proxy, ProxyProtocol};

/// An agent for `url`, or what is wrong with the environment.
pub(crate) fn agent(url: &str) -> Result<Agent, String> {
    let uri: Uri = url.parse().map_err(|error| format!("this is no address ({error})"))?;
    // A proxy cannot reach this machine's loopback.
    let proxy = if is_loopback(&uri) { None } else { proxy(&uri, |name| env::var(name).ok())? };
    Ok(configured(proxy, roots()?))
}

fn configured(proxy: Option<Proxy>, roots: RootCerts) -> Agent {
    #[allow(
        deprecated,
        reason = "ring lacks only post-quantum key exchange, which public, checksummed files do \
                  not need, and its successor takes minutes to compile"
    )]
    let cryptography = Arc::new(rustls::crypto::ring::default_provider());
    let tls =
        TlsConfig::builder().unversioned_rustls_crypto_provider(cryptography).root_certs(roots);
    Agent::config_builder()
        .user_agent(concat!("plexcut/", env!("CARGO_PKG_VERSION")))
        .tls_config(tls.build())
        .proxy(proxy)
        .timeout_connect(Some(Duration::from_secs(20)))
        .timeout_global(Some(Duration::from_secs(600)))
        .build()
        .into()
}

/// The variable in which the user has said where the trusted certificates are, if there is one.
pub(crate) fn given_roots() -> Option<&'static str> {
    let is_set = |name: &&str| env::var_os(name).is_some_and(|path| !path.is_empty());
    ["SSL_CERT_FILE", "SSL_CERT_DIR"].into_iter().find(is_set)
}

/// Those of `SSL_CERT_FILE` and `SSL_CERT_DIR`, or else the system's, or else Mozilla's.
fn roots() -> Result<RootCerts, String> {
    let found = rustls_native_certs::load_native_certs();
    match given_roots() {
        _ if !found.certs.is_empty() => {
            Ok(found.certs.iter().map(|der| Certificate::from_der(der).to_owned()).into())
        }
        Some(name) => Err(format!("no certificate was found at {name}; correct it or unset it")),
        None => Ok(RootCerts::WebPki),
    }
}

/// The proxy of the address's own scheme, or else `ALL_PROXY`, unless `NO_PROXY` has the host. One
/// that cannot be used is an error, since going round it may be just what the user forbids.
fn proxy(uri: &Uri, variable: impl Fn(&str) -> Option<String>) -> Result<Option<Proxy>, String> {
    let setting = |name: &str| {
        let spellings = [name.to_lowercase(), name.into()].into_iter();
        spellings
            .filter_map(|name| Some((variable(&name)?, name)))
            .find(|(value, _)| !value.is_empty())
    };
    let host = format!(".{}", uri.host().unwrap_or_default().to_lowercase());
    let exempts = |entry: &str| {
        let domain = entry.trim().trim_start_matches(['*', '.']).to_lowercase();
        entry.trim() == "*" || (!domain.is_empty() && host.ends_with(&format!(".{domain}")))
    };
    if setting("NO_PROXY").is_some_and(|(list, _)| list.split(',').any(exempts)) {
        return Ok(None);
    }
    let own = if uri.scheme_str() == Some("https") { "HTTPS_PROXY" } else { "HTTP_PROXY" };
    let Some((address, name)) = setting(own).or_else(|| setting("ALL_PROXY")) else {
        return Ok(None);
    };
    // The address may hold a password, so the message leaves it out.
    match Proxy::new(&address) {
        Ok(proxy) if matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https) => {
            Ok(Some(proxy))
        }
        _ => Err(format!(
            "{name} is not an HTTP proxy, the only kind that plexcut can use; give one in {own}, or download the file with another program"
        )),
    }
}

fn is_loopback(uri: &Uri) -> bool {
    let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
    host == "localhost" || host.parse().is_ok_and(|address: IpAddr| address.is_loopback())
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::net::TcpListener;

    use super::*;

    fn chosen(url: &str, variables: &[(&str, &str)]) -> Result<Option<Proxy>, String> {
        let variable = |name: &str| variables.iter().find(|at| at.0 == name).map(|at| at.1.into());
        proxy(&url.parse().unwrap(), variable)
    }

    #[test]
    fn the_schemes_own_proxy_comes_first_and_none_is_passed_over() {
        let port = |variables: &[_]| {
            chosen("https://a.localhost/f", variables).map(|at| at.map(|at| at.port()))
        };
        let (socks, https) =
            (("ALL_PROXY", "socks5://127.0.0.1:1"), ("https_proxy", "127.0.0.1:2"));
        assert_eq!(port(&[socks, https]), Ok(Some(2)));
        assert!(port(&[socks]).unwrap_err().contains("ALL_PROXY is not an HTTP proxy"));
        assert_eq!(port(&[("all_proxy", "http://127.0.0.1:3"), ("HTTPS_PROXY", "")]), Ok(Some(3)));
        assert_eq!(port(&[("HTTP_PROXY", "127.0.0.1:4")]), Ok(None));
        assert_eq!(port(&[socks, https, ("NO_PROXY", "b, localhost")]), Ok(None));
        assert_eq!(port(&[https, ("NO_PROXY", "host,")]), Ok(Some(2)));
    }

    #[test]
    fn a_request_goes_to_the_chosen_proxy() {
        let [server, relay] = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let [target, address] = [&server, &relay].map(|at| at.local_addr().unwrap().to_string());
        let heard =
            std::thread::spawn(move || BufReader::new(relay.accept().unwrap().0).lines().next());
        let url = format!("https://{target}/f");
        let proxy = chosen(&url, &[("HTTPS_PROXY", &address)]).unwrap();
        assert!(configured(proxy, RootCerts::WebPki).get(url).call().is_err());
        assert_eq!(heard.join().unwrap().unwrap().unwrap(), format!("CONNECT {target} HTTP/1.1"));
    }
}

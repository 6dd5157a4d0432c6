// An entry of its own, `@nint/jobs/authorities`, so that only what speaks TLS loads it.
import { readFileSync } from 'node:fs';
import tls from 'node:tls';

/** Where Debian and Alpine, Red Hat, SUSE, and macOS and the BSDs keep their bundles. */
const BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

function textOf(path: string | undefined): string {
  try {
    return path ? readFileSync(path, 'utf8') : '';
  } catch {
    return '';
  }
}

/** A file that is not named, or not there, is passed over. */
export function authoritiesIn(paths: readonly (string | undefined)[]): string {
  return paths.map(textOf).join('\n');
}

/**
 * The system's certificate authorities in PEM, with Node's own. Node alone trusts only its own list, which lacks
 * any that an administrator has installed. The stores of Windows and macOS can be read from Node 22.15 on.
 */
export function systemAuthorities(): string {
  const { SSL_CERT_FILE, NODE_EXTRA_CA_CERTS } = process.env;
  const bundle = [SSL_CERT_FILE, ...BUNDLES].reduce<string>((found, path) => found || textOf(path), '');
  const { getCACertificates } = tls as { getCACertificates?: (type: 'system') => string[] };
  const store = process.platform === 'linux' ? [] : (getCACertificates?.('system') ?? []);
  return [...tls.rootCertificates, ...store, bundle, textOf(NODE_EXTRA_CA_CERTS)].join('\n');
}

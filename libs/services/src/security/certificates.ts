import { X509Certificate } from 'node:crypto';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { ServerCredentials } from '@grpc/grpc-js';
import type { TlsSettings } from '../host/settings';
import { type WatchContext, WatchedFiles } from './watched-files';

export interface Certificates {
  readonly cert: Buffer;
  readonly key: Buffer;
  readonly ca: Buffer | undefined;
  readonly clientCa: Buffer | undefined;
  readonly expiresAt: Date;
}

export function watchCertificates(settings: TlsSettings, context: WatchContext): WatchedFiles<Certificates> {
  const named = [settings.certFile, settings.keyFile, settings.caFile, settings.clientCaFile];
  const paths = [...new Set(named.filter((path) => path !== undefined))];
  const parse = (contents: Buffer[]): Certificates => {
    const [cert, key, ca, clientCa] = named.map((path) => contents[paths.indexOf(path ?? '')]);
    const [own] = [cert, ca, clientCa].filter(Boolean).map((pem) => new X509Certificate(pem));
    // This throws if the key is not the certificate's.
    createSecureContext({ cert, key });
    return { cert, key, ca, clientCa, expiresAt: new Date(own.validTo) };
  };
  return new WatchedFiles(paths, parse, context);
}

export function contextOf({ cert, key, clientCa }: Certificates): SecureContextOptions {
  return { cert, key, ca: clientCa, minVersion: 'TLSv1.2' };
}

/** New connections get the renewed certificate, and those that are open go on. */
export class RenewedCredentials extends ServerCredentials {
  constructor(files: WatchedFiles<Certificates>) {
    const isMutual = files.current.clientCa !== undefined;
    super({ requestCert: isMutual, rejectUnauthorized: isMutual }, contextOf(files.current));
    files.onChange((renewed) => this.updateSecureContextOptions(contextOf(renewed)));
  }

  _equals(other: ServerCredentials): boolean {
    return other === this;
  }
}

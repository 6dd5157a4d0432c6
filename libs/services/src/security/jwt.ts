import { JobError } from '@nint/jobs';
import type { FetchImplementation, JSONWebKeySet, JWTVerifyGetKey, JWTVerifyResult } from 'jose';
import type { JwtSettings } from '../host/settings';
import { send } from './outgoing';
import { LONGEST_TENANT } from './tenants';
import { type WatchContext, WatchedFiles } from './watched-files';

/** By this many seconds the issuer's clock may differ from ours. */
const CLOCK_TOLERANCE = 5;
/** These say that the issuer's keys could not be had, and nothing about the token. */
const KEY_TROUBLES = ['ERR_JOSE_GENERIC', 'ERR_JWKS_TIMEOUT', 'ERR_JWKS_INVALID'];

/** Gives the tenant that a good JWT names. */
export type JwtVerifier = (token: string) => Promise<string>;

const fetchKeys: FetchImplementation = async (url, { headers, signal }) => {
  const { status, body } = await send(new URL(url), { headers: Object.fromEntries(headers), signal });
  return new Response(body || null, { status });
};

export async function jwtVerifier(settings: JwtSettings, context: WatchContext): Promise<JwtVerifier> {
  const { createLocalJWKSet, createRemoteJWKSet, customFetch, errors, jwtVerify } = await import('jose');
  const { issuer, audience, keys, tenantClaim } = settings;
  const parse = ([content]: Buffer[]): JWTVerifyGetKey =>
    createLocalJWKSet(JSON.parse(content.toString()) as JSONWebKeySet);
  const keySet =
    keys instanceof URL
      ? { current: createRemoteJWKSet(keys, { [customFetch]: fetchKeys }) }
      : new WatchedFiles([keys], parse, context);
  const demands = { issuer, audience, requiredClaims: ['exp'], clockTolerance: CLOCK_TOLERANCE };
  /** A token with no `kid` fits every key of its type, as while keys are rotated, so each is tried. */
  const verify = (token: string): Promise<Pick<JWTVerifyResult, 'payload'>> =>
    jwtVerify(token, keySet.current, demands).catch(async (error: unknown) => {
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
      for await (const key of error) {
        try {
          return await jwtVerify(token, key, demands);
        } catch (fault) {
          if (!(fault instanceof errors.JWSSignatureVerificationFailed)) throw fault;
        }
      }
      throw new errors.JWSSignatureVerificationFailed();
    });
  return async (token) => {
    // A key set holds only public keys, so a token that is unsigned, or signed with a shared secret, finds none.
    const { payload } = await verify(token).catch((error: Error) => {
      if (error instanceof errors.JOSEError && !KEY_TROUBLES.includes(error.code)) {
        throw new JobError('unauthenticated', `the JWT is refused: ${error.message}`);
      }
      throw new JobError('unavailable', `the keys of the JWT's issuer cannot be had: ${error.message}`);
    });
    const tenant = payload[tenantClaim];
    if (typeof tenant === 'string' && tenant !== '' && tenant.length <= LONGEST_TENANT) return tenant;
    throw new JobError('unauthenticated', `the JWT is refused: its claim "${tenantClaim}" names no tenant`);
  };
}

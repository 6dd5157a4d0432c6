import { timingSafeEqual } from 'node:crypto';
import { JobError, type JobRecord, type JobStore } from '@nint/jobs';
import type { ServiceSettings } from '../host/settings';
import { type JwtVerifier, jwtVerifier } from './jwt';
import { type Quota, Tenants } from './tenants';
import { type WatchContext, WatchedFiles } from './watched-files';

export interface Identity {
  /** Empty where callers are not told apart. */
  readonly tenant: string;
  /** Null there too, and for a solver. */
  readonly quota: Quota | null;
  /** For a solver, the one job that it may offer candidates to. */
  readonly job?: JobRecord;
}

const ANYONE: Identity = { tenant: '', quota: null };
const PASS_SCHEME = 'job';

/** The `authorization` header of a job's solver. */
export function passOf({ id, pass }: JobRecord): string {
  return `${PASS_SCHEME} ${id}.${pass}`;
}

/** Tells who is calling, from the `authorization` header. */
export class Authenticator {
  private constructor(
    readonly tenants: { readonly current: Tenants },
    private readonly verifyJwt: JwtVerifier | undefined,
    /** Whether callers need no token. */
    readonly isOpen: boolean,
  ) {}

  static async create({ tenants, jwt }: ServiceSettings, context: WatchContext): Promise<Authenticator> {
    const parse = ([content]: Buffer[]): Tenants => new Tenants(content.toString());
    const known = tenants === undefined ? { current: new Tenants() } : new WatchedFiles([tenants], parse, context);
    return new Authenticator(known, jwt && (await jwtVerifier(jwt, context)), tenants === undefined && !jwt);
  }

  async identify(header: string, store: JobStore): Promise<Identity> {
    const [scheme, secret = ''] = header.trim().split(/ +/);
    if (scheme === PASS_SCHEME) return this.solverOf(header, await store.find(secret.split('.')[0]));
    if (this.isOpen) return ANYONE;
    if (scheme.toLowerCase() !== 'bearer' || secret === '') {
      throw new JobError('unauthenticated', 'this server needs a token, in the header "authorization: Bearer TOKEN"');
    }
    const tenant = this.tenants.current.ownerOf(secret) ?? (secret.includes('.') && (await this.verifyJwt?.(secret)));
    if (!tenant) throw new JobError('unauthenticated', 'the token is not known here');
    return { tenant, quota: this.tenants.current.quotaOf(tenant) };
  }

  private solverOf(header: string, job: JobRecord | null): Identity {
    const [given, expected] = [Buffer.from(header), Buffer.from(job ? passOf(job) : '')];
    if (job && given.length === expected.length && timingSafeEqual(given, expected)) {
      return { tenant: job.tenant, quota: null, job };
    }
    throw new JobError('unauthenticated', "the pass is no job's");
  }
}

import { InputError } from '@nint/model';
import { MAX_THREADS } from '@nint/runtime';
import type { JwtSettings, ServiceSettings, TlsSettings, WebhookSettings } from '@nint/services';
import { isLoopback } from '@nint/services/loopback';
import type { Role } from '../start-services';
import { usableCores } from './cpu-limit';
import { DEFAULT_LISTEN } from './flags';
import { type NatsFlags, natsSettingsOf, needBoth } from './nats-flags';

type Defaulted = 'workerMemory' | 'maxJobs' | 'maxModelSize' | 'uploadIdle' | 'retention' | 'logLevel';
type Optional =
  | 'listen'
  | 'roundingAddress'
  | 'threads'
  | 'jobThreads'
  | 'healthListen'
  | 'metricsListen'
  | 'tenants'
  | 'maxStorage'
  | 'httpHosts';

export interface ServeFlags
  extends NatsFlags, Pick<ServiceSettings, Defaulted>, Partial<Pick<ServiceSettings, Optional>> {
  readonly role: Role;
  readonly http?: string;
  readonly webhookUrl?: string;
  readonly webhookSecretFile?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly tlsCa?: string;
  readonly tlsClientCa?: string;
  readonly jwtIssuer?: string;
  readonly jwtAudience?: string;
  readonly jwtKeys?: string;
  readonly jwtTenantClaim: string;
  readonly allowUnauthenticated?: boolean;
  readonly otlpEndpoint?: string;
}

function tlsOf({ tlsCert, tlsKey, tlsCa, tlsClientCa }: ServeFlags): TlsSettings | undefined {
  needBoth(tlsCert, tlsKey, '--tls-cert and --tls-key');
  if (tlsCert && tlsKey) return { certFile: tlsCert, keyFile: tlsKey, caFile: tlsCa, clientCaFile: tlsClientCa };
  if (tlsCa ?? tlsClientCa) throw new InputError('--tls-ca and --tls-client-ca need --tls-cert and --tls-key');
  return undefined;
}

function jwtOf({ jwtIssuer, jwtAudience, jwtKeys, jwtTenantClaim }: ServeFlags): JwtSettings | undefined {
  if ((jwtIssuer ?? jwtAudience ?? jwtKeys) === undefined) return undefined;
  if (!jwtIssuer || !jwtAudience || !jwtKeys) {
    throw new InputError('--jwt-issuer, --jwt-audience and --jwt-keys go together');
  }
  const keys = /^https?:/i.test(jwtKeys) && URL.canParse(jwtKeys) ? new URL(jwtKeys) : jwtKeys;
  if (keys instanceof URL && keys.protocol === 'http:' && !isLoopback(keys.host)) {
    throw new InputError('--jwt-keys must be an https URL or a file: whoever can change the keys can be any tenant');
  }
  return { issuer: jwtIssuer, audience: jwtAudience, keys, tenantClaim: jwtTenantClaim };
}

function webhookOf({ webhookUrl: url, webhookSecretFile: secretFile }: ServeFlags): WebhookSettings | undefined {
  needBoth(url, secretFile, '--webhook-url and --webhook-secret-file');
  return url !== undefined && secretFile !== undefined ? { url, secretFile } : undefined;
}

function tracesUrlOf({ otlpEndpoint }: ServeFlags): string | undefined {
  if (otlpEndpoint === undefined) return undefined;
  if (/^https?:\/\//i.test(otlpEndpoint) && URL.canParse(otlpEndpoint)) {
    return `${otlpEndpoint.replace(/(\/v1\/traces)?\/?$/, '')}/v1/traces`;
  }
  throw new InputError('--otlp-endpoint must be an http or https URL, such as http://localhost:4318');
}

/** Checks the flags against each other, and fills in the defaults that depend on others. It opens no socket. */
export function serviceSettingsOf(flags: ServeFlags): ServiceSettings {
  const { role, listen = DEFAULT_LISTEN[role], tenants } = flags;
  const [nats, tls, jwt] = [natsSettingsOf(flags), tlsOf(flags), jwtOf(flags)];
  // One set of variables may serve every role, and only the intake has routes.
  const httpListen = role === 'all' || role === 'intake' ? flags.http : undefined;
  const exposed = [listen, httpListen].find((address) => address !== undefined && !isLoopback(address));
  if (exposed && !(tenants || jwt || tls?.clientCaFile || flags.allowUnauthenticated)) {
    throw new InputError(
      `no authentication is configured, so the service will not listen on ${exposed}, which is beyond loopback; ` +
        'give --tenants, --jwt-issuer or --tls-client-ca, or else --allow-unauthenticated',
    );
  }
  if (role !== 'all' && !nats) {
    throw new InputError(`the ${role} service alone needs --nats or NINT_NATS_URL, to share jobs with the others`);
  }
  const cores = Math.min(usableCores(), MAX_THREADS);
  const { threads = cores, jobThreads = cores, workerMemory, maxJobs, maxModelSize, retention, logLevel } = flags;
  const { healthListen, metricsListen, roundingAddress = role === 'all' ? undefined : DEFAULT_LISTEN.rounding } = flags;
  return {
    ...{ role, listen, httpListen, healthListen, metricsListen, roundingAddress, nats, tls, tenants, jwt },
    ...{ threads, jobThreads, workerMemory, maxJobs, maxModelSize, retention, logLevel },
    httpHosts: flags.httpHosts,
    maxStorage: flags.maxStorage,
    uploadIdle: flags.uploadIdle,
    webhook: webhookOf(flags),
    tracesUrl: tracesUrlOf(flags),
  };
}

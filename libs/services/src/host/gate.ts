// Every call passes here before its request is read, whichever service or library has added its route. So a new
// route is authenticated, limited, counted and traced without a word of its own.
import { type Metadata, ServerInterceptingCall, type ServerInterceptor, status } from '@grpc/grpc-js';
import { wire } from '@nint/api';
import { AdmittedCall, type Caller } from './admitted-call';
import { refusalOf } from './calls';
import { HEALTH_SERVICE } from './introspection';
import type { Runtime } from './runtime';

const { IntakeServiceDefinition: intake, RoundingServiceDefinition: rounding } = wire;
const SOLVERS_ROUTE = `/${rounding.fullName}/${rounding.methods.offerCandidate.name}`;
const VALIDATION_ROUTE = `/${intake.fullName}/${intake.methods.validateModel.name}`;
const UPLOAD_ROUTE = `/${intake.fullName}/${intake.methods.uploadJob.name}`;

const callers = new WeakMap<Metadata, Caller>();
const wireSizes = new WeakMap<object, number>();

export function callerOf({ metadata }: { readonly metadata: Metadata }): Caller {
  const caller = callers.get(metadata);
  if (!caller) throw new Error('the call has not passed the gate');
  return caller;
}

/** Lets the gate know how many bytes a decoded message had. */
export function withSize<T>(message: T, bytes: number): T {
  wireSizes.set(message as object, bytes);
  return message;
}

function isStageRoute(path: string): boolean {
  return path === VALIDATION_ROUTE || (path.startsWith('/nint.') && !path.startsWith(`/${intake.fullName}/`));
}

export function gateOf(runtime: Runtime): ServerInterceptor {
  return ({ path }, call) => {
    if (path.startsWith(`/${HEALTH_SERVICE}/`)) return new ServerInterceptingCall(call);
    const refuse = (error: unknown): void => {
      const { code, details, metadata } = refusalOf(error, runtime.log);
      call.sendStatus({ code, details, metadata });
      admitted.end(code);
    };
    const kind = { name: path.slice(1), isStageCall: isStageRoute(path), takesPass: path === SOLVERS_ROUTE };
    const admitted = new AdmittedCall(runtime, { ...kind, system: 'grpc' }, refuse);
    const admit = async (metadata: Metadata): Promise<boolean> => {
      const caller = await admitted.admit((name) => String(metadata.get(name)[0] ?? ''));
      if (caller) callers.set(metadata, caller);
      if (path === UPLOAD_ROUTE) admitted.beginUpload();
      return caller !== null;
    };
    const mayGoOn = (message: object): boolean => {
      try {
        admitted.hold(wireSizes.get(message) ?? 0);
      } catch (error) {
        refuse(error);
      }
      return !admitted.isOver;
    };
    return new ServerInterceptingCall(call, {
      start: (listen) =>
        listen({
          onReceiveMetadata: (metadata, next) => void admit(metadata).then((isIn) => isIn && next(metadata), refuse),
          onReceiveMessage: (message: object, next) => mayGoOn(message) && next(message),
          onReceiveHalfClose: (next) => {
            admitted.endUpload();
            next();
          },
          onCancel: () => admitted.end(Date.now() >= +call.getDeadline() ? status.DEADLINE_EXCEEDED : status.CANCELLED),
        }),
      sendStatus: (ending, next) => {
        admitted.end(ending.code);
        next(ending);
      },
    });
  };
}

// A route is described once. Nest's routing, the checks of its request and the OpenAPI document all follow from that.
import { createParamDecorator, Delete, type ExecutionContext, Get, Post, Res, type Type } from '@nestjs/common';
import type { Response } from 'express';
import type { z } from 'zod';
import type { Exchange } from './exchange';

/** Content by its media type. Null stands for bytes or text of no schema. */
export type Contents = Readonly<Record<string, z.ZodType | null>>;

export interface RouteSpec {
  readonly method: 'get' | 'post' | 'delete';
  /** With parameters as OpenAPI writes them: /v1/jobs/{id}. */
  readonly path: string;
  readonly summary: string;
  /** It needs no token. Only what is the same for everyone may be so. */
  readonly isPublic?: boolean;
  readonly query?: z.ZodObject;
  /** What each header that it reads is for. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: Contents;
  readonly responses: Readonly<Record<number, readonly [description: string, contents?: Contents]>>;
}

const NEST_DECORATORS = { get: Get, post: Post, delete: Delete };
const specs = new WeakMap<object, RouteSpec>();

const Exchanged = createParamDecorator(
  (_: unknown, context: ExecutionContext) => context.switchToHttp().getResponse<Response>().locals.exchange as Exchange,
);

/** Makes a method the handler of a route. It is given an `Exchange`, and answers through that. */
export function Route(spec: RouteSpec): MethodDecorator {
  return (target, key, descriptor) => {
    Exchanged()(target, key, 0);
    // This tells Nest that the handler sends its own answer.
    Res()(target, key, 1);
    NEST_DECORATORS[spec.method](spec.path.replace(/\{(\w+)\}/g, ':$1'))(target, key, descriptor);
    specs.set(descriptor.value as object, spec);
  };
}

export function specOf(handler: object): RouteSpec {
  const spec = specs.get(handler);
  if (!spec) throw new Error('a handler has no description of its route');
  return spec;
}

/** Each route of the controllers, by the name of its handler. */
export function routesOf(controllers: readonly Type[]): [name: string, spec: RouteSpec][] {
  return controllers.flatMap(({ prototype }) =>
    Object.getOwnPropertyNames(prototype).flatMap((name): [string, RouteSpec][] => {
      const spec = specs.get(Reflect.get(prototype, name));
      return spec ? [[name, spec]] : [];
    }),
  );
}

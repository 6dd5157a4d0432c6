import type { DynamicModule, OnApplicationBootstrap, Type } from '@nestjs/common';
import { Runtime } from './runtime';

/** The work of one service, which knows nothing of Nest. */
export interface Stage {
  /** What it does unasked, until the service stops. */
  run?(): Promise<void>;
}

/** A module that gives a controller its stage, and runs the stage from the start of the application. */
export function stageModule(controller: Type, StageClass: new (runtime: Runtime) => object & Stage): DynamicModule {
  const starter = (runtime: Runtime, stage: Stage): OnApplicationBootstrap => ({
    onApplicationBootstrap: () => runtime.keep(stage.run?.()),
  });
  return {
    // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Nest knows a module by its class
    module: class StageModule {},
    controllers: [controller],
    providers: [
      { provide: StageClass, inject: [Runtime], useFactory: (runtime: Runtime) => new StageClass(runtime) },
      { provide: 'starter', inject: [Runtime, StageClass], useFactory: starter },
    ],
  };
}

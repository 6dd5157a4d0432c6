import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { freePort } from './ports';

/** A TCP relay from one loopback port to another. Cut, it goes silent as a broken network does, and closes nothing. */
export class Relay {
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private isCut = false;

  private constructor(
    readonly port: number,
    private readonly target: number,
  ) {}

  static async to(target: number): Promise<Relay> {
    const relay = new Relay(await freePort(), target);
    await once(relay.server.listen(relay.port, '127.0.0.1'), 'listening');
    return relay;
  }

  cut(): void {
    this.isCut = true;
    for (const socket of this.sockets) socket.unpipe().resume();
  }

  /** The old connections have lost bytes, so they end. */
  mend(): void {
    this.isCut = false;
    for (const socket of this.sockets) socket.destroy();
  }

  close(): void {
    this.mend();
    this.server.close();
  }

  private accept(near: Socket): void {
    if (this.isCut) return void this.keep(near).resume();
    const far = this.keep(connect({ port: this.target, host: '127.0.0.1', noDelay: true }), near);
    this.keep(near, far).pipe(far).pipe(near);
  }

  private keep(socket: Socket, other?: Socket): Socket {
    this.sockets.add(socket);
    return socket
      .on('error', () => undefined)
      .on('close', () => {
        this.sockets.delete(socket);
        if (!this.isCut) other?.destroy();
      });
  }
}

import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** A port on loopback that leads to another, as a network or a name does. It lasts as long as the test. */
export async function startRelay(url: string) {
  const sockets: Socket[] = [];
  const server = createServer((socket) => {
    if (relay.target === null) return void socket.resetAndDestroy();
    const onward = connect(Number(new URL(relay.target).port), '127.0.0.1');
    socket.pipe(onward).pipe(socket);
    onward.on('error', () => socket.destroy());
    sockets.push(...[socket, onward].map((each) => each.on('error', () => {})));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const relay = {
    url: `${new URL(url).protocol}//127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** Where new connections go. Those that are open stay where they are. */
    target: url as string | null,
    cut() {
      relay.target = null;
      for (const socket of sockets.splice(0)) socket.destroy();
    },
  };
  onTestFinished(() => void (relay.cut(), server.close()));
  return relay;
}

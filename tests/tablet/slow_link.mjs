import { once } from "node:events";
import { connect, createServer } from "node:net";
import { clearInterval, setInterval } from "node:timers";

const TICK_MS = 50;

/** A proxy in front of `url` whose answers share one slow link, with a deep queue for each connection. */
export async function slowLink(url) {
  const target = new URL(url);
  const queues = new Map();
  const link = { bitsPerS: Infinity };
  const server = createServer((client) => {
    const daemon = connect(Number(target.port), target.hostname);
    queues.set(client, []);
    client.pipe(daemon);
    daemon.on("data", (bytes) => queues.get(client)?.push(bytes));
    daemon.on("close", () => queues.get(client)?.push(null));
    client.on("close", () => queues.delete(client) && daemon.destroy());
    for (const socket of [client, daemon]) socket.on("error", () => undefined);
  });
  const timer = setInterval(() => {
    const waiting = [...queues].filter(([, queue]) => queue.length > 0);
    for (const [client, queue] of waiting) {
      let room = Math.floor((link.bitsPerS * TICK_MS) / 8000 / waiting.length);
      while (room > 0 && queue[0]) {
        const piece = queue[0].subarray(0, Math.min(room, queue[0].length));
        client.write(piece);
        room -= piece.length;
        queue[0] = queue[0].subarray(piece.length);
        if (queue[0].length === 0) queue.shift();
      }
      if (queue[0] === null) client.end();
    }
  }, TICK_MS);
  await once(server.listen(0, "127.0.0.1"), "listening");
  link.url = `http://127.0.0.1:${server.address().port}/`;
  link.close = () => {
    clearInterval(timer);
    server.close();
    for (const client of queues.keys()) client.destroy();
  };
  return link;
}

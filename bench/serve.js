import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

/** Serves the built page until this process exits, and returns its address. @param {number} port */
export async function serve(port) {
  const dist = fileURLToPath(new URL("../dist", import.meta.url));
  const server = spawn("python3", ["-u", "-m", "http.server", String(port), "--bind", "127.0.0.1", "-d", dist], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  process.on("exit", () => server.kill());
  await once(server.stdout, "data");
  return `http://localhost:${port}/`;
}

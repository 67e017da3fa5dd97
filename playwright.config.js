import { defineConfig } from "@playwright/test";

const port = 8437;

export default defineConfig({
  testDir: "tests",
  timeout: 90_000,
  expect: { timeout: 20_000 },
  // Sound plays in real time, and loses samples on a busy machine.
  workers: 1,
  reporter: "list",
  use: {
    baseURL: `http://localhost:${port}/dist/`,
    launchOptions: { executablePath: process.env.CHROMIUM },
    // It would answer the requests that tests intercept. offline.spec.js lets it run.
    serviceWorkers: "block",
  },
  // Served from a sub-path, as many hosts would.
  webServer: { command: `python3 -m http.server ${port} --bind 127.0.0.1`, port, stderr: "ignore" },
});

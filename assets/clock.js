// Ticks for the station. A hidden tab's own timers slow to once a minute, but a worker's keep time.
setInterval(() => postMessage(null), 20);

// A made-up afternoon on a busy channel near Frankfurt, as the lines of a log.

export const HOME = { north: 50.05, east: 8.6 };

/** Mulberry32. @param {number} seed */
export function seeded(seed) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let bits = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    bits = (bits + Math.imul(bits ^ (bits >>> 7), 61 | bits)) ^ bits;
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** @param {number} degrees @param {number} digits @param {string} letters */
function angle(degrees, digits, letters) {
  const hundredths = Math.round(6000 * Math.abs(degrees));
  const minutes = ((hundredths % 6000) / 100).toFixed(2).padStart(5, "0");
  return String(Math.floor(hundredths / 6000)).padStart(digits, "0") + minutes + letters[Number(degrees < 0)];
}

/** @param {number} north @param {number} east @param {string} symbol */
export const position = (north, east, symbol) => `!${angle(north, 2, "NS")}/${angle(east, 3, "EW")}${symbol}`;
/** @param {number} ms @param {string} packet */
export const timed = (ms, packet) => `${new Date(ms).toISOString().slice(0, 19).replace("T", " ")} UTC: ${packet}`;

/** A balloon that rises at 5 m/s in a west wind, at some minutes after its launch. @param {number} launchMs @param {number} minute */
export function balloon(launchMs, minute) {
  const feet = String(Math.round((100 + 300 * minute) / 0.3048)).padStart(6, "0");
  return timed(launchMs + 60_000 * minute, `Q9HAB-11>APRS:${position(49.9, 8.3 + minute / 150, "O")}/A=${feet}`);
}

/** Four hours of 59 stations. The car Q0LATE-9 fell silent 91 minutes before the end. @param {number} endMs */
export function afternoon(endMs) {
  const random = seeded(59);
  const lines = [];
  /** @param {number} minute @param {string} callsign @param {string} info @param {number} km */
  const heard = (minute, callsign, info, km) => {
    const ms = endMs - 60_000 * minute;
    // The antenna was raised halfway through.
    if (km < (minute > 120 ? 22 : 38)) lines.push(timed(ms, `${callsign}>APRS,WIDE1-1,WIDE2-1:${info}`));
    if (km > 12) lines.push(timed(ms + 2000, `${callsign}>APRS,Q${1 + Math.floor(3 * random() ** 2)}DIG,WIDE1*,WIDE2-1:${info}`));
  };
  for (let number = 0; number < 57; number++) {
    const symbol = ">>>-_#[-"[number % 8];
    const pace = { ">": 0.02, "[": 0.003 }[symbol] ?? 0;
    const callsign = `Q${number % 10}${"ABCDEF"[Math.floor(number / 10)]}X${pace ? "-9" : ""}`;
    const place = { north: HOME.north + 0.8 * (random() - 0.5), east: HOME.east + 1.3 * (random() - 0.5) };
    let heading = 7 * random();
    const lastMinute = 1 + Math.floor(200 * random() ** 3);
    for (let minute = pace ? Math.min(240, lastMinute + 60) : 240; minute >= lastMinute; minute -= pace ? 3 : 19) {
      heading += random() - 0.5;
      place.north += 0.6 * pace * Math.cos(heading);
      place.east += pace * Math.sin(heading);
      const km = 111 * Math.hypot(place.north - HOME.north, 0.64 * (place.east - HOME.east));
      heard(minute, callsign, position(place.north, place.east, symbol), km);
    }
  }
  heard(91, "Q0LATE-9", position(50.1, 8.5, ">"), 9);
  for (let minute = 0; minute <= 40; minute++) lines.push(balloon(endMs - 40 * 60_000, minute));
  return lines.sort();
}

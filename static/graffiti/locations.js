// Between Cadmus' locations and offsets into a text. Cadmus counts characters, and JavaScript
// UTF-16 units, which differ for scripts such as Gothic.

const POINT = /^(\d+)\.(\d+)(?:@(\d+)(?:[x×](\d+))?)?$/;

export function tokensOf(text) {
  const tokens = [];
  let offset = 0;
  text.split("\n").forEach((line, y) => {
    [...line.matchAll(/[^ ]+/g)].forEach((match, x) => {
      const start = offset + match.index;
      tokens.push({ name: `${y + 1}.${x + 1}`, text: match[0], start, end: start + match[0].length });
    });
    offset += line.length + 1;
  });
  return tokens;
}

function spanOfPoint(tokens, point) {
  const [, line, number, at, run = 1] = POINT.exec(point.trim()) ?? [];
  const token = tokens.find(({ name }) => name === `${line}.${number}`);
  if (!token || !at) return token;
  const letters = [...token.text];
  const [first, last] = [at - 1, at - 1 + Number(run)];
  if (first < 0 || last > letters.length) return undefined;
  const offsetOf = (count) => token.start + letters.slice(0, count).join("").length;
  return { start: offsetOf(first), end: offsetOf(last) };
}

/** The offsets that a location covers, or null if it is not in the text. */
export function spanOf(tokens, location) {
  const [first, last = first] = location.split("-");
  const [from, to] = [spanOfPoint(tokens, first), spanOfPoint(tokens, last)];
  return from && to && from.start < to.end ? { start: from.start, end: to.end } : null;
}

function pointIn(token, start, end) {
  const [from, to] = [Math.max(start, token.start), Math.min(end, token.end)];
  if (from === token.start && to === token.end) return token.name;
  const at = [...token.text.slice(0, from - token.start)].length + 1;
  const run = [...token.text.slice(from - token.start, to - token.start)].length;
  return `${token.name}@${at}${run > 1 ? `x${run}` : ""}`;
}

/** The location of the letters between two offsets, or "" if there are none. */
export function locationOf(tokens, start, end) {
  const touched = tokens.filter((token) => start < end && token.start < end && start < token.end);
  const ends = touched.length > 1 ? [touched[0], touched.at(-1)] : touched;
  return ends.map((token) => pointIn(token, start, end)).join("-");
}

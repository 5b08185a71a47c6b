// From the bytes of a file to text whose lines end in \n.

const OFFICE = "It is a spreadsheet, a document or an archive. Save it as CSV UTF-8 or as plain text.";
const NOT_TEXT = [
  ["PK\x03\x04", OFFICE],
  ["\xD0\xCF\x11\xE0", OFFICE],
  ["%PDF-", "It is a PDF. Copy its sequents into a text file."],
];
const NEWLINE = 10;

/** @param {Uint8Array} bytes */
export function decode(bytes) {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  for (const [mark, advice] of NOT_TEXT) if (start.startsWith(mark)) throw new Error(advice);
  const wide = wideEncoding(bytes, start);
  const { text, isGuessed } = wide ? { text: new TextDecoder(wide).decode(bytes), isGuessed: false } : byLine(bytes);
  if (text.includes("\0")) throw new Error("It is no text file. Save it as UTF-8.");
  // Joined files have byte-order marks in the middle, and old programs end a file with Ctrl-Z.
  return {
    text: text
      .replaceAll("\uFEFF", "")
      .replaceAll("\x1A", "")
      .replace(/\r{1,2}\n|\r/g, "\n"),
    isGuessed,
  };
}

/**
 * Recognises UTF-16 by its byte-order mark, or by the zero half of its ASCII characters.
 * @param {Uint8Array} bytes
 * @param {string} start
 */
function wideEncoding(bytes, start) {
  if (start.startsWith("\xFF\xFE")) return "utf-16le";
  if (start.startsWith("\xFE\xFF")) return "utf-16be";
  const zeros = [0, 0];
  bytes.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= bytes.length / 8) return undefined;
  return zeros[1] >= zeros[0] ? "utf-16le" : "utf-16be";
}

/**
 * One line from another editor must not spoil the rest.
 * @param {Uint8Array} bytes
 */
function byLine(bytes) {
  const [unicode, western] = [new TextDecoder("utf-8", { fatal: true }), new TextDecoder("windows-1252")];
  const decoded = { text: "", isGuessed: false };
  for (let rest = bytes; rest.length > 0;) {
    const line = rest.subarray(0, rest.indexOf(NEWLINE) + 1 || rest.length);
    rest = rest.subarray(line.length);
    try {
      decoded.text += unicode.decode(line);
    } catch {
      decoded.text += western.decode(line);
      decoded.isGuessed = true;
    }
  }
  return decoded;
}

// Settings and proofs in the browser's storage, which may be full, forbidden or damaged.

/** @import * as api from "./api.js" */

const VERSION = 1;
const MAX_PROOFS = 200;
const DEFAULT_SETTINGS = { lights: true, theme: "system", tightDots: false, token: "" };

/** @typedef {typeof DEFAULT_SETTINGS} Settings */
/** @typedef {{ sequent: string, isComplete: boolean, proof: api.ProofJson }} Work */

/**
 * @param {string} key
 * @returns {unknown}
 */
function load(key) {
  try {
    const stored = JSON.parse(localStorage.getItem(`sequentd.${key}`) ?? "{}");
    return stored.version === VERSION ? stored.value : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 */
function store(key, value) {
  try {
    localStorage.setItem(`sequentd.${key}`, JSON.stringify({ version: VERSION, value }));
    return true;
  } catch {
    return false;
  }
}

/** @returns {Settings} */
export function loadSettings() {
  return Object.assign({}, DEFAULT_SETTINGS, load("settings"));
}

/** @param {Settings} settings */
export function storeSettings(settings) {
  store("settings", settings);
}

/** A random name by which the server shares its turns among the students behind one address. */
export function loadClientId() {
  const id = String(load("client") ?? crypto.getRandomValues(new BigUint64Array(1))[0].toString(16));
  store("client", id);
  return id;
}

/** @returns {Work[]} The latest first. */
export function loadWork() {
  const all = load("work");
  return Array.isArray(all) ? all.filter((work) => typeof work?.sequent === "string") : [];
}

/**
 * Keeps `work` in place of earlier work on its sequent. The oldest proofs make room if they must.
 * @param {Work} work
 * @returns {boolean} Whether it is kept.
 */
export function storeWork(work) {
  const others = loadWork().filter(({ sequent }) => sequent !== work.sequent);
  const all = work.proof.steps?.[0]?.rule ? [work, ...others] : others;
  for (let count = MAX_PROOFS; count > 0; count >>= 1) {
    if (store("work", all.slice(0, count))) return true;
  }
  return false;
}

export function forgetWork() {
  store("work", []);
}

// Keeps this browser's secret name, and tells it to a server that its cookie did not reach.

const KEY = "ocsg_browser";
const COOKIE_SECONDS = 400 * 24 * 3600; // The most that browsers allow.

// A browser may refuse cookies, storage or both, and then throws.
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

export default function ({ data, setTriggerValue }) {
  const cookie = attempt(() => document.cookie.match(`(?:^|; )${KEY}=([^;]*)`)[1]);
  const stored = attempt(() => localStorage.getItem(KEY));
  const own = [cookie, stored].find((name) => /^[\w-]{22}$/.test(name));
  const name = data.certain ? data.name : (own ?? data.name);
  attempt(() => (document.cookie = `${KEY}=${name}; path=/; max-age=${COOKIE_SECONDS}; samesite=lax`));
  attempt(() => localStorage.setItem(KEY, name));
  if (name !== data.name || (data.awaited && !data.certain)) setTriggerValue("known_as", name);
}

// The URL always reopens what is on show. It is replaced, so that steps do not fill the history.

const STEP_STORE = "ocsg-lesson-step";

function linkTo(data, step) {
  const url = new URL(location.href);
  for (const [field, value] of Object.entries(data.place)) {
    // These three are always written, so that a link survives a change of defaults.
    const always = ["lesson", "example", "seed"].includes(field);
    if (always || value !== data.defaults[field]) url.searchParams.set(field, value);
    else url.searchParams.delete(field);
  }
  url.searchParams.set("step", step);
  return url;
}

function writeLink(data, step) {
  if (!location.pathname.endsWith("/learn")) return;
  history.replaceState(history.state, "", linkTo(data, step));
  sessionStorage.setItem(STEP_STORE, JSON.stringify([data.place.lesson, step]));
}

// From the link, or else from before a visit to another page.
function firstStep(data) {
  const [lesson, stored] = JSON.parse(sessionStorage.getItem(STEP_STORE)) ?? [];
  const linked = new URL(location.href).searchParams.get("step");
  return linked ?? (lesson === data.place.lesson ? stored : 1);
}

async function copyLink(data, step) {
  const url = linkTo(data, step);
  // Only one's own problem needs the workspace to come along.
  if (data.place.example !== "own") url.searchParams.delete(data.token_parameter);
  try {
    await navigator.clipboard.writeText(url.href);
    return true;
  } catch {
    // There is no clipboard on a classroom's plain http.
    prompt("Copy this link:", url.href);
    return false;
  }
}

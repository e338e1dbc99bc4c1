// Shows a visit's state on the page, whether it comes from the server or still waits on the phone.

const WORDS = { done: "Done", missed: "Missed", unplanned: "Unplanned" };

/** The stop on a day's page, or its line on a week's. */
export function visitElement({ day, code }) {
  return document.querySelector(`[data-day="${day}"] [data-code="${CSS.escape(code)}"]`);
}

/** What is undefined stays as it is. */
export function show(visit, { state, note }, today) {
  if (state === "unmarked" && visit.closest("[data-day]").dataset.day >= today) state = "to_do";
  if (state) showState(visit, state);
  if (note !== undefined) showNote(visit, note);
  showTally();
}

export function showWaiting(visits) {
  for (const badge of document.querySelectorAll(".waiting")) badge.hidden = !visits.includes(badge.closest("[data-code]"));
}

export function stateIn(html) {
  const visit = new DOMParser().parseFromString(html, "text/html").querySelector("[data-code]");
  return visit ? { state: visit.dataset.state, note: visit.querySelector(".note").textContent } : {};
}

function showState(visit, state) {
  visit.dataset.state = state;
  for (const button of visit.querySelectorAll("[data-kind]")) {
    const isPressed = button.dataset.kind === state;
    button.ariaPressed = isPressed;
    button.value = isPressed && "inPlan" in visit.dataset ? "unmarked" : button.dataset.kind;
  }
  visit.querySelector(".state").textContent = state === "unmarked" ? "Unmarked" : (WORDS[state] ?? "");
}

function showNote(visit, note) {
  visit.querySelector(".note").textContent = note;
  const fields = visit.querySelector("form[data-marks]")?.elements;
  if (!fields) return;
  const isBeingTyped = fields.note.value.trim() !== fields.shown_note.value;
  if (!isBeingTyped) fields.note.value = note;
  fields.shown_note.value = note;
}

function showTally() {
  for (const badge of document.querySelectorAll("[data-counts]")) {
    const state = badge.dataset.counts;
    const count = document.querySelectorAll(`[data-code][data-state="${state}"]`).length;
    badge.textContent = count ? `${count} ${state.replace("_", " ")}` : "";
  }
}

/** A kept page was drawn on an earlier day, so it learns here which day is today. */
export function catchUp(today) {
  for (const element of document.querySelectorAll("[data-from]")) element.hidden = today < element.dataset.from;
  for (const element of document.querySelectorAll("[data-before]")) element.hidden = today >= element.dataset.before;
  for (const element of document.querySelectorAll("[data-on]")) element.hidden = today !== element.dataset.on;
  for (const visit of document.querySelectorAll('[data-state="to_do"]')) show(visit, { state: "unmarked" }, today);
}

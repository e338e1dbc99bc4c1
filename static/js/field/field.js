// The executive's pages: a tap goes to the outbox, shows at once, and is sent when there is a signal.

import { canKeep, keepWeek } from "./kept.js";
import * as outbox from "./outbox.js";
import * as stops from "./stops.js";

const RETRY_EVERY = 20_000;
const page = document.getElementById("field").dataset;
const isKept = "kept" in page;
const keeps = canKeep && Boolean(page.week);

if (!isKept) outbox.setClock(Date.parse(page.drawnAt));
const today = isKept ? new Date(outbox.now()).toLocaleDateString("sv", { timeZone: page.zone }) : page.today;
const marks = () => outbox.marksOf(page.user);
const visitOf = (mark) => (mark.url === page.record ? stops.visitElement(mark.fields) : null);

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.matches("[data-marks]")) return;
  const fields = { ...Object.fromEntries(new FormData(form)), kind: event.submitter?.value ?? "" };
  delete fields.csrfmiddlewaretoken;
  fields.note = fields.note.trim();
  const mark = { user: page.user, url: page.record, title: form.dataset.marks, fields };
  // If the phone has no room for it, this throws, and the form is sent in the ordinary way.
  outbox.add(mark);
  event.preventDefault();
  form.querySelector("details").open = false;
  showMark(mark);
  deliver();
});

function showMark(mark) {
  const visit = visitOf(mark);
  const { kind, note, shown_note } = mark.fields;
  if (visit) stops.show(visit, { state: kind, note: note === shown_note ? undefined : note }, today);
}

function showAnswer(mark, html) {
  const visit = visitOf(mark);
  const isOvertaken = marks().some((other) => outbox.isWaiting(other) && visitOf(other) === visit);
  if (visit && html && !isOvertaken) stops.show(visit, stops.stateIn(html), today);
}

let trouble = null;

async function deliver() {
  showOutbox();
  trouble = await outbox.send(page.user, showAnswer);
  showOutbox();
  if (!trouble) await refreshKeptWeek();
}

function showOutbox() {
  const waiting = marks().filter(outbox.isWaiting);
  stops.showWaiting(waiting.map(visitOf));
  for (const notice of document.querySelectorAll("[data-trouble]")) {
    notice.hidden = !waiting.length || notice.dataset.trouble !== trouble;
    notice.querySelector("strong").textContent = outbox.countedMarks(waiting.length);
  }
  document.getElementById("refused").replaceChildren(...marks().filter((mark) => mark.refusal).map(refusalNotice));
}

function refusalNotice(mark) {
  const notice = document.getElementById("refusal").content.firstElementChild.cloneNode(true);
  const what = [mark.title, mark.fields.kind, mark.fields.note && `“${mark.fields.note}”`].filter(Boolean);
  notice.querySelector("span").textContent = `${what.join(", ")}. ${mark.refusal}`;
  notice.querySelector("button").addEventListener("click", () => {
    outbox.forget(mark);
    location.reload();
  });
  return notice;
}

let refreshing = false;

/** A sent mark stays on the phone until the kept pages show it too. */
async function refreshKeptWeek() {
  if (refreshing) return;
  refreshing = true;
  const sent = marks().filter((mark) => mark.isSent);
  const isFresh = keeps && (await keepWeek(page.worker, page.week));
  if (isFresh || !keeps) sent.forEach(outbox.forget);
  refreshing = false;
  if (!isFresh) return;
  if (marks().some((mark) => mark.isSent)) return refreshKeptWeek();
  document.getElementById(isKept ? "signal-is-back" : "week-is-kept").hidden = false;
  if (isKept) document.getElementById("no-signal").hidden = true;
}

if (isKept) stops.catchUp(today);
marks().filter((mark) => outbox.isWaiting(mark) || (isKept && mark.isSent)).forEach(showMark);
deliver();

addEventListener("online", deliver);
document.addEventListener("visibilitychange", () => document.hidden || deliver());
setInterval(() => marks().some(outbox.isWaiting) && deliver(), RETRY_EVERY);

// Marks and notes are written here before they are sent, so a lost signal or a closed page loses none.
// Each has a key of its own, so two open pages cannot overwrite each other's.

const PREFIX = "tourweb-mark/";
const CLOCK_ERROR = "tourweb-clock-error";
const GIVE_UP_AFTER = 15_000;

export const Trouble = { NO_SIGNAL: "no-signal", LOGGED_OUT: "logged-out" };

/** Oldest first. A mark is waiting until it is either sent or refused. */
export function allMarks() {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  return keys.map((key) => JSON.parse(localStorage.getItem(key))).sort((a, b) => a.madeAt - b.madeAt);
}
export const marksOf = (user) => allMarks().filter((mark) => mark.user === user);
export const isWaiting = (mark) => !mark.isSent && !mark.refusal;
export const forget = (mark) => localStorage.removeItem(PREFIX + mark.madeAt);
const store = (mark) => localStorage.setItem(PREFIX + mark.madeAt, JSON.stringify(mark));

/** The server's time, since the newest mark wins and a phone's clock may be wrong. */
export const now = () => Date.now() + Number(localStorage.getItem(CLOCK_ERROR));

export function setClock(serverTime) {
  const error = serverTime - Date.now();
  localStorage.setItem(CLOCK_ERROR, Math.abs(error) < 5_000 ? 0 : error);
}

export function add(mark) {
  store({ ...mark, madeAt: Math.max(now(), (allMarks().at(-1)?.madeAt ?? 0) + 1) });
}

let lastTurn = Promise.resolve();

/** Sends the user's waiting marks in order, one page at a time. Gives the trouble that stopped it, if any. */
export function send(user, onAnswer = () => {}) {
  const turn = () => sendInOrder(user, onAnswer);
  if (navigator.locks) return navigator.locks.request("tourweb-outbox", turn);
  return (lastTurn = lastTurn.then(turn, turn));
}

async function sendInOrder(user, onAnswer) {
  for (let mark; (mark = marksOf(user).find(isWaiting)); ) {
    const answer = await post(mark);
    if (answer.trouble) return answer.trouble;
    // A logout on another page may have cleared the phone meanwhile.
    if (!localStorage.getItem(PREFIX + mark.madeAt)) return null;
    store({ ...mark, isSent: !answer.refusal, refusal: answer.refusal });
    onAnswer(mark, answer.html);
  }
  return null;
}

async function post(mark) {
  try {
    const response = await fetch(mark.url, {
      method: "POST",
      body: new URLSearchParams({ ...mark.fields, made_at: new Date(mark.madeAt).toISOString() }),
      headers: { "HX-Request": "true", "X-CSRFToken": csrfToken() },
      redirect: "manual",
      signal: AbortSignal.timeout(GIVE_UP_AFTER),
    });
    if (response.type === "opaqueredirect" || response.status === 403) return { trouble: Trouble.LOGGED_OUT };
    if (response.status === 404) return { refusal: "These visits are no longer yours to mark." };
    if (response.status === 422) return { refusal: await response.text() };
    // A hotel's Wi-Fi or a proxy may answer in the server's place.
    const html = response.ok ? await response.text() : "";
    return html.includes("data-recorded") ? { html } : { trouble: Trouble.NO_SIGNAL };
  } catch {
    return { trouble: Trouble.NO_SIGNAL };
  }
}

/** From the cookie, because a new login changes it and a kept page holds the old one. */
export const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";

export const countedMarks = (count) => (count === 1 ? "1 mark" : `${count} marks`);

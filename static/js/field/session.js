// What logging in and out means for the visits and marks that a phone keeps.

import { forgetWeek } from "./kept.js";
import * as outbox from "./outbox.js";

const waitingCount = () => outbox.allMarks().filter(outbox.isWaiting).length;

// The next person at the login page may be someone else. Marks stay, and are sent only under their own login.
const reminder = document.getElementById("marks-waiting");
if (reminder) {
  forgetWeek();
  reminder.hidden = !waitingCount();
  reminder.querySelector("strong").textContent = outbox.countedMarks(waitingCount());
}

document.querySelector("form[data-logout]")?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  await outbox.send(form.dataset.logout);
  const warning = `Logging out deletes ${outbox.countedMarks(waitingCount())} that could not be sent. Log out?`;
  if (waitingCount() && !confirm(warning)) return;
  localStorage.clear();
  await forgetWeek();
  form.elements.csrfmiddlewaretoken.value = outbox.csrfToken() || form.elements.csrfmiddlewaretoken.value;
  if (!navigator.onLine) alert("Your visits are cleared from this phone. With a signal, log out once more to end the login.");
  form.submit();
});

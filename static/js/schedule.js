// The scheduling and replan forms: the calendar, the suggested limits, and differences with their resets.
const MARKS = {
  work: { symbol: "", name: "Working day" },
  head_office: { symbol: "H", name: "Head office" },
  leave: { symbol: "L", name: "Leave" },
  weekly_off: { symbol: "S", name: "Weekly off" },
};

function setValue(input, value) {
  input.value = value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

function markDay(button, mark) {
  const { symbol, name } = MARKS[mark];
  button.dataset.mark = mark;
  button.title = name;
  button.ariaLabel = `${button.dataset.label}: ${name}`;
  button.querySelector("small").textContent = symbol;
  button.classList.toggle("differs", mark !== button.dataset.usual);
  setValue(button.nextElementSibling, mark);
}

function nextMark(button) {
  const offered = button.dataset.offered.split(" ");
  return offered[(offered.indexOf(button.dataset.mark) + 1) % offered.length];
}

function changedDays() {
  return [...document.querySelectorAll(".calendar .differs")];
}

function showDifferences() {
  for (const note of document.querySelectorAll("[data-field]")) {
    const { value } = document.getElementById(note.dataset.field);
    note.hidden = value === "" || Number(value) === Number(note.dataset.usual);
  }
  const summary = document.getElementById("days-differ");
  if (!summary) return;
  const count = changedDays().length;
  summary.hidden = !count;
  summary.firstElementChild.textContent = count === 1 ? "1 day is changed" : `${count} days are changed`;
}

function resetNumber(note) {
  const input = document.getElementById(note.dataset.field);
  setValue(input, note.dataset.usual);
  input.focus();
}

function resetDays() {
  const days = changedDays();
  for (const day of days) markDay(day, day.dataset.usual);
  days[0].focus();
}

function useLimits(suggestion) {
  const { min_per_day: least, max_per_day: most } = suggestion.form.elements;
  setValue(least, suggestion.dataset.least);
  setValue(most, suggestion.dataset.most);
  most.focus();
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (!button) return;
  if (button.matches("[data-offered]")) markDay(button, nextMark(button));
  else if (button.matches("[data-least]")) useLimits(button);
  else if (button.matches("[data-field] > *")) resetNumber(button.parentElement);
  else if (button.matches("#days-differ > *")) resetDays();
});
document.addEventListener("input", showDifferences);
document.addEventListener("htmx:afterSettle", showDifferences);
showDifferences();

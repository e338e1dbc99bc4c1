// Editing a draft on the grid, by drag, click or keyboard. The server makes each change and draws the result.
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
const CELLS = '.plan-grid[role="grid"] tbody tr[data-code] td:not(.total)';

let selected = null;
let dragged = null;
let place = null; // where the focus and the view were when the last change was sent

const table = () => document.querySelector('.plan-grid[role="grid"]');
const form = () => document.getElementById("edit-form");
const button = (action) => form().querySelector(`[value="${action}"]`);
const timeField = () => form().elements.time; // only a plan with a clock has one
const cellOf = (event) => event.target.closest?.(CELLS);
const heading = (cell) => table().tHead.rows[0].cells[cell.cellIndex].dataset;
const isVisit = (cell) => cell.textContent === "X";
const isOpen = (cell) => !cell.matches(".off") && heading(cell).day >= table().dataset.firstDay;
const takes = (cell, visit) => isVisit(visit) && cell.parentNode === visit.parentNode && isOpen(cell) && !isVisit(cell);

function actionsFor(cell) {
  if (!isOpen(cell) || cell.matches(".closed")) return [];
  if (cell.matches(".forbidden")) return ["allow"];
  const actions = [cell.matches(".pinned") ? "unpin" : "pin", isVisit(cell) ? "remove" : "add", "forbid"];
  return timeField() ? [...actions, "appoint"] : actions;
}

function say(text) {
  const status = document.getElementById("edit-status");
  status.dataset.resting ??= status.textContent;
  status.textContent = text ?? status.dataset.resting;
  status.className = text ? "active" : "";
}

function describe(cell) {
  const where = `${cell.parentNode.dataset.code}, ${heading(cell).label}`;
  if (cell.matches(".off")) return `${where}: a day off.`;
  if (!isOpen(cell)) return `${where}: this day has happened or is frozen, so it stays.`;
  if (cell.matches(".closed")) return `${where}: the customer is closed.`;
  const remark = timeField() && isVisit(cell) && cell.title ? ` (${cell.title})` : "";
  return isVisit(cell) ? `${where}${remark}: choose its new day.` : `${where}.`;
}

function select(cell) {
  table().querySelectorAll(".selected, .allowed, .target").forEach((each) => each.classList.remove("selected", "allowed", "target"));
  selected = cell;
  const actions = cell ? actionsFor(cell) : [];
  form().querySelectorAll("button").forEach((each) => (each.hidden = !actions.includes(each.value)));
  if (timeField()) {
    timeField().hidden = !actions.includes("appoint");
    timeField().value = cell?.title.match(/\d\d:\d\d/g)?.at(-1) ?? ""; // its appointment, or else its start;
  }
  say(cell && describe(cell));
  if (!cell) return;
  cell.classList.add("selected");
  form().elements.code.value = cell.parentNode.dataset.code;
  form().elements.day.value = heading(cell).day;
  if (isVisit(cell) && isOpen(cell)) showAllowedDays(cell);
}

async function showAllowedDays(visit) {
  const query = new URLSearchParams({ code: visit.parentNode.dataset.code, day: heading(visit).day });
  const response = await fetch(`${table().dataset.allowedUrl}?${query}`).catch(() => null);
  if (!response?.ok || response.redirected) return;
  const { days, caveat } = await response.json();
  if (selected !== visit) return;
  for (const cell of visit.parentNode.cells) cell.classList.toggle("allowed", days.includes(heading(cell).day));
  const dotted = caveat ? `Dotted days suit it, but ${caveat}.` : "Dotted days keep every rule.";
  say(`${describe(visit)} ${days.length ? dotted : "Any other day would break a rule."}`);
}

function focus(cell, options) {
  table().querySelector('[tabindex="0"]')?.removeAttribute("tabindex");
  cell.tabIndex = 0;
  cell.focus(options);
}

function choose(cell) {
  focus(cell, { preventScroll: true });
  if (!(selected && takes(cell, selected))) return select(cell === selected ? null : cell);
  form().elements.to.value = heading(cell).day;
  button("move").click();
}

function step(cell, [down, right]) {
  const rows = [...table().querySelectorAll("tr[data-code]")];
  const next = rows[rows.indexOf(cell.parentNode) + down]?.cells[cell.cellIndex + right];
  if (next?.matches(CELLS)) focus(next);
}

function useShortcut(cell, key) {
  const action = actionsFor(cell).map(button).find((each) => each.ariaKeyShortcuts.toLowerCase() === key.toLowerCase());
  if (action) {
    select(cell);
    if (action.value === "appoint") timeField().focus();
    else action.click();
  }
  return action;
}

document.addEventListener("click", (event) => cellOf(event) && choose(cellOf(event)));

// Enter would press the form's first button, which moves a visit.
document.addEventListener("keydown", (event) => {
  if (!event.target.matches('#edit-form [name="time"]')) return;
  if (event.key === "Enter") button("appoint").click();
  else if (event.key === "Escape") focus(selected);
  else return;
  event.preventDefault();
});

document.addEventListener("keydown", (event) => {
  if (!table() || event.target.matches("input, select, textarea")) return;
  const cell = cellOf(event);
  const command = event.ctrlKey || event.metaKey;
  if (event.key === "Escape") select(null);
  else if (command && event.key === "z") document.getElementById("undo").click();
  else if (!cell || command || event.altKey) return;
  else if (event.key in ARROWS) step(cell, ARROWS[event.key]);
  else if (event.key === "Enter" || event.key === " ") choose(cell);
  else if (!useShortcut(cell, event.key)) return;
  event.preventDefault();
});

document.addEventListener("dragstart", (event) => {
  dragged = cellOf(event);
  if (!dragged) return;
  event.dataTransfer.setData("text/plain", dragged.parentNode.dataset.code);
  select(dragged);
});
for (const type of ["dragenter", "dragover"]) {
  document.addEventListener(type, (event) => {
    const cell = cellOf(event);
    table()?.querySelector(".target")?.classList.remove("target");
    if (!(dragged && cell && takes(cell, dragged))) return;
    cell.classList.add("target");
    event.preventDefault();
  });
}
document.addEventListener("drop", (event) => {
  if (!(dragged && cellOf(event))) return;
  event.preventDefault();
  choose(cellOf(event));
});
document.addEventListener("dragend", () => (dragged = null));

function prepare() {
  selected = null;
  for (const cell of document.querySelectorAll(CELLS)) if (isVisit(cell) && isOpen(cell)) cell.draggable = true;
  document.querySelector(CELLS)?.setAttribute("tabindex", "0");
}

// A notice can appear or go above the grid; the cell under the pointer must stay under it.
const redrawsGrid = (event) => event.detail.target.id === "plan";
document.addEventListener("htmx:beforeSwap", (event) => {
  const cell = table()?.querySelector('[tabindex="0"]');
  if (!(cell && redrawsGrid(event))) return;
  const frame = table().parentNode;
  const { top } = frame.getBoundingClientRect();
  place = { row: cell.parentNode.sectionRowIndex, column: cell.cellIndex, top, scroll: [frame.scrollLeft, frame.scrollTop] };
});
document.addEventListener("htmx:afterSwap", (event) => {
  if (!redrawsGrid(event)) return;
  prepare();
  const cell = place && table()?.tBodies[0].rows[place.row]?.cells[place.column];
  if (!cell) return;
  const frame = table().parentNode;
  frame.scrollTo(...place.scroll);
  scrollBy(0, frame.getBoundingClientRect().top - place.top);
  focus(cell, { preventScroll: true });
});
prepare();

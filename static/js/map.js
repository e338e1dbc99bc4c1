// Draws what scheduler/display/drawing.py describes. Names only ever go in as text.

const MOST_LABELLED_PINS = 500; // beyond this, dots are painted on a canvas
const PIN_SIZES = { base: 22, stop: 26, dot: 16 };

function element(tag, className, text) {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function themeColour(colour) {
  return getComputedStyle(document.documentElement).getPropertyValue(colour === null ? "--accent" : `--c${colour}`);
}

function createMap(container, tiles) {
  // With the wheel off, the page can be scrolled past the map until the map is clicked.
  const map = L.map(container, { scrollWheelZoom: false, zoomSnap: 0.25, maxZoom: 19, attributionControl: false });
  map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
  L.control.scale({ imperial: false }).addTo(map);
  if (tiles.url) {
    // OpenStreetMap asks for a Referer, which the site's own policy withholds. Only the origin is sent.
    L.tileLayer(tiles.url, { maxZoom: 19, referrerPolicy: "strict-origin" }).addTo(map);
    const credit = Object.assign(element("a", "", tiles.credit), { href: tiles.link, rel: "noopener" });
    L.control.attribution({ prefix: false }).addAttribution(credit.outerHTML).addTo(map);
  }
  return map;
}

// Keeps a region that straddles the 180th meridian in one piece.
function beside(anchor, [latitude, longitude]) {
  return [latitude, longitude + 360 * Math.round((anchor[1] - longitude) / 360)];
}

function describe(title, note) {
  const box = element("div", "", "");
  box.append(element("strong", "", title), element("div", "note", note));
  return box;
}

function markerFor(pin, at) {
  const size = pin.label || pin.shape !== "dot" ? PIN_SIZES[pin.shape] : 9;
  const face = element("span", pin.colour === null ? "" : `c${pin.colour}`, pin.label);
  const icon = L.divIcon({ html: face, className: `pin ${pin.shape}`, iconSize: [size, size], popupAnchor: [0, -size / 2] });
  const zIndexOffset = { dot: 0, base: 1000, stop: 2000 }[pin.shape];
  // The lists beside the map say all that the pins do, so the keyboard need not stop at each.
  return L.marker(at, { icon, title: pin.title, keyboard: false, zIndexOffset });
}

function drawPins(layer, pins, anchor, withPopups = true) {
  const canvas = pins.length > MOST_LABELLED_PINS && L.canvas();
  const colours = {};
  for (const pin of pins) {
    const at = beside(anchor, pin.at);
    const fillColor = (colours[pin.colour] ??= themeColour(pin.colour));
    const marker = canvas && pin.shape === "dot"
      ? L.circleMarker(at, { renderer: canvas, radius: 3, stroke: false, fillColor, fillOpacity: 0.85 })
      : markerFor(pin, at);
    marker.options.interactive = withPopups;
    marker.bindPopup(() => describe(pin.title, pin.note), { minWidth: 160 }).addTo(layer);
    if (pin.key) {
      document.querySelector(`[data-pin="${pin.key}"]`)?.addEventListener("click", () => {
        layer.getContainer().scrollIntoView({ block: "nearest" });
        layer.setView(at, 14, { animate: false });
        marker.openPopup();
      });
    }
  }
}

function drawLines(map, lines, anchor) {
  const drawn = new Map();
  for (const line of lines) {
    const className = `route ${line.colour === null ? "alone" : `c${line.colour}`}${line.is_dashed ? " dashed" : ""}`;
    const path = L.polyline(line.path.map((point) => beside(anchor, point)), { className });
    drawn.set(line.key, path.bindTooltip(() => element("span", "", line.title), { sticky: true }).addTo(map));
  }
  for (const entry of document.querySelectorAll("[data-line]")) {
    const path = drawn.get(entry.dataset.line);
    for (const [type, isOn] of [["mouseenter", true], ["focus", true], ["mouseleave", false], ["blur", false]]) {
      entry.addEventListener(type, () => path?.getElement().classList.toggle("picked", isOn));
    }
    if (entry.href) path?.on("click", () => entry.click());
  }
}

// One misplaced customer must not shrink the region to a speck. A doubted base is shown, to be judged.
function pointsInView(pins) {
  const believed = pins.filter((pin) => !pin.is_far || pin.shape === "base");
  return (believed.length ? believed : pins).map((pin) => pin.at);
}

function frame(map, points) {
  if (points.length) map.fitBounds(points.map((point) => beside(points[0], point)), { padding: [36, 36], maxZoom: 15, animate: false });
  else map.setView([20, 0], 1);
}

for (const all of document.querySelectorAll("[data-tick-all]")) {
  all.closest("label").hidden = false;
  all.addEventListener("change", () => {
    for (const box of all.form.querySelectorAll("input[name='placing']")) box.checked = all.checked;
  });
}

if (document.getElementById("map")) {
  const { tiles, pins, lines } = JSON.parse(document.getElementById("drawing").textContent);
  const map = createMap("map", tiles);
  const points = pointsInView(pins);
  frame(map, points);
  drawLines(map, lines, points[0]);
  drawPins(map, pins, points[0]);
}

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
  const size = pin.label || pin.is_flagged || pin.shape !== "dot" ? PIN_SIZES[pin.shape] : 9;
  const face = element("span", pin.colour === null ? "" : `c${pin.colour}`, pin.label || (pin.is_flagged ? "!" : ""));
  const icon = L.divIcon({ html: face, className: `pin ${pin.shape}${pin.is_flagged ? " flagged" : ""}`, iconSize: [size, size], popupAnchor: [0, -size / 2] });
  const zIndexOffset = { dot: 0, base: 1000, stop: 2000 }[pin.shape];
  // The lists beside the map say all that the pins do, so the keyboard need not stop at each.
  return L.marker(at, { icon, title: pin.title, keyboard: false, zIndexOffset });
}

function drawPins(layer, pins, anchor, withPopups = true) {
  const canvas = pins.length > MOST_LABELLED_PINS && L.canvas();
  const colours = {};
  let raised = 2000;
  for (const pin of pins) {
    const at = beside(anchor, pin.at);
    const fillColor = (colours[pin.colour] ??= themeColour(pin.colour));
    const marker = canvas && pin.shape === "dot" && !pin.is_flagged
      ? L.circleMarker(at, { renderer: canvas, radius: 3, stroke: false, fillColor, fillOpacity: 0.85 })
      : markerFor(pin, at);
    marker.options.interactive = withPopups;
    marker.bindPopup(() => describe(pin.title, pin.note), { minWidth: 160 }).addTo(layer);
    if (pin.key) {
      document.querySelector(`[data-pin="${pin.key}"]`)?.addEventListener("click", () => {
        layer.getContainer().scrollIntoView({ block: "nearest" });
        layer.setView(at, 14, { animate: false });
        marker.setZIndexOffset((raised += 1000)).openPopup(); // several may share one place
      });
    }
  }
}

// Google's encoded polyline: steps of 0.00001 degrees from point to point, five bits to a character.
function decode(polyline) {
  const points = [];
  const sums = [0, 0];
  for (const [index, characters] of (polyline.match(/[_-~]*[?-^]/g) ?? []).entries()) {
    const number = [...characters].reduceRight((higher, each) => higher * 32 + ((each.charCodeAt(0) - 63) % 32), 0);
    sums[index % 2] += number % 2 ? -(number + 1) / 2 : number / 2;
    if (index % 2) points.push(sums.map((sum) => sum / 1e5));
  }
  return points;
}

// The pieces that are drawn solid, and those drawn dashed. A road is joined to the stops beside it.
function piecesOf({ path, roads, is_dashed }) {
  if (!roads.length) return is_dashed ? [[], [path]] : [[path], []];
  const legs = roads.map((road, leg) => [path[leg], ...decode(road), path[leg + 1]]);
  return [legs.filter((_, leg) => roads[leg]), legs.filter((_, leg) => !roads[leg])];
}

function drawLines(map, lines, anchor) {
  const drawn = new Map();
  for (const line of lines) {
    const path = L.featureGroup();
    for (const [isDashed, pieces] of piecesOf(line).entries()) {
      const className = `route ${line.colour === null ? "alone" : `c${line.colour}`}${isDashed ? " dashed" : ""}`;
      if (pieces.length) L.polyline(pieces.map((piece) => piece.map((point) => beside(anchor, point))), { className }).addTo(path);
    }
    drawn.set(line.key, path.bindTooltip(() => element("span", "", line.title), { sticky: true }).addTo(map));
  }
  for (const entry of document.querySelectorAll("[data-line]")) {
    const path = drawn.get(entry.dataset.line);
    for (const [type, isOn] of [["mouseenter", true], ["focus", true], ["mouseleave", false], ["blur", false]]) {
      entry.addEventListener(type, () => path?.eachLayer((piece) => piece.getElement().classList.toggle("picked", isOn)));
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

for (const all of document.querySelectorAll("[data-tick-results]")) {
  all.closest("label").hidden = false;
  all.addEventListener("change", () => {
    for (const box of all.form.querySelectorAll("input[name='placing']")) box.checked = all.checked;
  });
}

if (document.getElementById("map")) {
  const { tiles, pins, lines } = JSON.parse(document.getElementById("drawing").textContent);
  const map = createMap("map", tiles);
  const points = pointsInView(pins);
  // A day's roads may swing wide of its stops.
  const roads = lines.length === 1 ? lines[0].roads.flatMap(decode) : [];
  frame(map, [...points, ...roads]);
  drawLines(map, lines, points[0]);
  drawPins(map, pins, points[0]);
}

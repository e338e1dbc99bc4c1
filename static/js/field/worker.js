// The service worker. It always asks the server first, and falls back on the week that kept.js stored.

const CACHE = "tourweb-field";
// A weak signal often neither answers nor fails.
const PATIENCE = 4_000;
const showingKeptPage = new Set();

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const url = new URL(event.request.url);
  if (event.request.method !== "GET" || url.origin !== location.origin) return;
  if (url.pathname.startsWith("/static/")) event.respondWith(file(event));
  else if (event.request.mode === "navigate" && /^\/($|field\/)/.test(url.pathname)) event.respondWith(page(event, url));
});

const kept = (request) => caches.match(request, { cacheName: CACHE, ignoreVary: true });

async function file({ request, clientId }) {
  const copy = await kept(request);
  if (!copy) return fetch(request);
  return showingKeptPage.has(clientId) ? copy : ((await inTime(fetch(request))) ?? copy);
}

async function page({ request, resultingClientId }, url) {
  const live = fetch(request);
  const week = await (await kept("/kept-week"))?.json();
  if (!week) return live;
  const html = keptPage(week, url);
  const response = await (html ? inTime(live) : live.catch(() => null));
  if (response) return response;
  showingKeptPage.add(resultingClientId);
  return new Response(html ?? week.needs_signal, { headers: week.headers });
}

function keptPage(week, url) {
  // Swedish dates are written as ISO dates are.
  const today = new Date(Date.now()).toLocaleDateString("sv", { timeZone: week.zone });
  const day = url.searchParams.get("day") ?? today;
  return week.pages.find((each) => each.paths.includes(url.pathname) && each.first <= day && day <= each.last)?.html;
}

/** The server's answer, or null if it is slow, absent, or a proxy's excuse for it. */
async function inTime(live) {
  const tooLate = new Promise((resolve) => setTimeout(resolve, PATIENCE, null));
  const response = await Promise.race([live.catch(() => null), tooLate]);
  return response?.status > 501 ? null : response;
}

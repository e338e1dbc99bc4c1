// The copy of the week that the phone keeps. worker.js shows it when the server cannot be reached.

const CACHE = "tourweb-field";

/** Browsers keep pages only for a site on HTTPS, or on the machine itself. */
export const canKeep = "serviceWorker" in navigator && "caches" in window;

/** Gives whether a fresh copy is now kept. */
export async function keepWeek(workerUrl, weekUrl) {
  try {
    await navigator.serviceWorker.register(workerUrl);
    // Opened first: if a logout deletes it meanwhile, what is written to it is lost, as it should be.
    const cache = await caches.open(CACHE);
    const response = await fetch(weekUrl, { redirect: "error", signal: AbortSignal.timeout(60_000) });
    if (!response.ok) return false;
    const week = await response.json();
    await cache.addAll(filesUsedBy(week.pages));
    await cache.put("/kept-week", new Response(JSON.stringify(week)));
    await navigator.serviceWorker.ready;
    return true;
  } catch {
    return false;
  }
}

export const forgetWeek = async () => canKeep && caches.delete(CACHE);

function filesUsedBy(pages) {
  const links = pages.flatMap(({ html }) => [...html.matchAll(/<\w+ [^<>]*(?:src|href)="(\/static\/[^"]+)"/g)]);
  return [...new Set(links.map((link) => link[1]))];
}

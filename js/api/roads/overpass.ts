/** One request to an Overpass server. Public ones are shared, so nothing is tried again unasked. */

import { Failure } from "../failure.ts";
import { nodeModule } from "../threads/node.ts";
import { serverAddress } from "./address.ts";

export const OVERPASS_URL = "https://overpass-api.de/api/interpreter";

/** The query gives the server 120 s, and it may queue for some more. */
const SILENCE_MS = 180_000;
const MOST_BYTES = 500e6;
/** A server that has said that it is busy is left alone for this long, unless it names a time. */
const PAUSE_SECONDS = 30;
const LONGEST_PAUSE_SECONDS = 3600;

/** By host: when it may be asked again. */
const pausedUntil = new Map<string, number>();

const busy = (host: string) =>
  new Failure((t) =>
    t("{host} is busy. Try again in {seconds} s, or open an .osm.pbf file.", {
      host,
      seconds: Math.ceil(((pausedUntil.get(host) ?? 0) - Date.now()) / 1000),
    }),
  );

function refusal(host: string, { status, headers }: Response): Failure {
  if (status !== 429 && status !== 504)
    return new Failure((t) => t("{host} answered with HTTP status {status}.", { host, status }));
  const seconds = Math.min(Number(headers.get("Retry-After")) || PAUSE_SECONDS, LONGEST_PAUSE_SECONDS);
  pausedUntil.set(host, Date.now() + 1000 * seconds);
  return busy(host);
}

export async function askOverpass(
  address: string,
  query: string,
  { signal, onDownload }: { signal?: AbortSignal; onDownload?: (bytes: number) => void },
): Promise<Blob> {
  const url = serverAddress(address);
  const { host } = url;
  if (Date.now() < (pausedUntil.get(host) ?? 0)) throw busy(host);
  const request = new AbortController();
  const end = () => request.abort();
  let timer = setTimeout(end, SILENCE_MS);
  signal?.addEventListener("abort", end);
  try {
    // Its operators ask to be told which program is calling. A browser names the page instead.
    const headers = nodeModule && { "User-Agent": "fieldroute" };
    const body = new URLSearchParams({ data: query });
    const response = await fetch(url, {
      method: "POST",
      body,
      headers,
      signal: request.signal,
      credentials: "omit",
    });
    if (!response.ok || !response.body) throw refusal(host, response);
    const [reader, parts] = [response.body.getReader(), [] as BlobPart[]];
    for (let bytes = 0, part = await reader.read(); !part.done; part = await reader.read()) {
      clearTimeout(timer);
      timer = setTimeout(end, SILENCE_MS);
      parts.push(part.value);
      bytes += part.value.length;
      if (bytes > MOST_BYTES)
        throw new Failure((t) => t("{host} sends too much. Open an .osm.pbf file instead.", { host }));
      onDownload?.(bytes);
    }
    return new Blob(parts);
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof Failure) throw error;
    throw new Failure((t) => t("{host} does not answer. Check the address and the connection.", { host }));
  } finally {
    end();
    clearTimeout(timer);
    signal?.removeEventListener("abort", end);
  }
}

import { type DetailedError, Upload } from "tus-js-client";
import { canSay, say, to } from "./page";

/** The server will not take this file, however often it is sent. */
export class Refusal extends Error {}

export interface Watcher {
  progress(sent: number): void;
  waiting(): void;
}

interface Failure {
  detail: string;
  problems?: { code: string }[];
}

const refusals = [400, 403, 409, 413, 422];

/** Sends a file with tus, from wherever an earlier attempt ended, and returns the address of its upload. */
export async function send(file: File, metadata: Record<string, string>, watcher: Watcher): Promise<string> {
  return new Promise((resolve, reject) => {
    const upload = new Upload(file, {
      endpoint: to("/api/v1/uploads"),
      metadata,
      fingerprint: async () => JSON.stringify([metadata, file.size, file.lastModified]),
      removeFingerprintOnSuccess: true,

      // The count starts again whenever bytes get through, and stands still while a laptop sleeps.
      retryDelays: [0, 1000, 3000, ...Array<number>(360).fill(10_000)],
      onShouldRetry: (error, attempt) => {
        const status = error.originalResponse?.getStatus() ?? 0;
        const again =
          status === 0 || status === 423 || (status === 409 && attempt < 2) || (status >= 500 && status !== 507);
        if (again) watcher.waiting();

        return again;
      },

      onProgress: (sent) => watcher.progress(sent),
      onSuccess: () => resolve(upload.url ?? ""),
      onError: (error) => reject(explain(error as DetailedError)),
    });

    upload
      .findPreviousUploads()
      .then(([earlier]) => {
        if (earlier) upload.resumeFromPreviousUpload(earlier);
        upload.start();
      })
      .catch(reject);
  });
}

function explain(error: DetailedError): Error {
  const status = error.originalResponse?.getStatus() ?? 0;
  if (status === 401) return new Error(say("signed-out"));

  try {
    const { detail, problems } = JSON.parse(error.originalResponse?.getBody() ?? "") as Failure;
    const key = `refused-${problems?.[0]?.code}`;
    if (canSay(key)) return new Refusal(say(key));

    return refusals.includes(status) ? new Refusal(detail) : new Error(`${say("broken")} ${detail}`);
  } catch {
    return new Error(say("broken"));
  }
}

/** Lets files be dropped on an element. */
export function onDrop(zone: HTMLElement, take: (dropped: DataTransfer) => void): void {
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });

  zone.addEventListener("dragleave", () => zone.classList.remove("over"));

  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    if (event.dataTransfer) take(event.dataTransfer);
  });
}

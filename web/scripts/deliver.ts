// Delivers a folder: the server reads its listing and checksum lists, and says which files it still wants.
import { type Chosen, dropped, folderOf, picked } from "./lib/folders";
import { all, one, say, to } from "./lib/page";
import { onDrop, Refusal, send } from "./lib/uploads";

const atOnce = 3;
const linesKept = 12;

interface Plan {
  batch: string;
  wanted: Record<string, string>;
}

let chosen: Chosen = new Map();
let sending = false;

const nameOf = () => folderOf(chosen) ?? [...chosen.keys()].sort()[0] ?? "";
const sizeOf = (files: Iterable<File>) => [...files].reduce((sum, file) => sum + file.size, 0);

function choose(files: Chosen): void {
  if (sending) return;
  chosen = files;

  const size = `${(sizeOf(files.values()) / 1e6).toLocaleString(document.documentElement.lang, { maximumFractionDigits: 1 })} MB`;
  one("#chosen").textContent = files.size > 0 ? say("chosen", { name: nameOf(), count: files.size, size }) : "";
}

async function post<T>(path: string, body: unknown): Promise<T> {
  const headers = { "Content-Type": "application/json", "HX-Request": "true" };
  const answer = await fetch(to(path), { method: "POST", headers, body: JSON.stringify(body) }).catch(() => undefined);
  if (answer?.status === 204 || answer?.status === 401) throw new Error(say("signed-out"));

  const result = await answer?.json().catch(() => undefined);
  if (answer?.ok) return result;

  const [problem] = (result?.problems ?? []) as { field: string; message: string }[];
  throw new Error(problem?.message ?? say("broken"), { cause: problem?.field });
}

function base64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split("base64,")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

async function plan(form: HTMLFormElement, files: Chosen, isPackage: boolean): Promise<Plan> {
  const listed = [...files].map(([path, file]) => ({ path, size: file.size, content: "" }));
  const consulted = new Set((await post<{ paths: string[] }>("/staff/deliver/consulted", { files: listed })).paths);

  for (const entry of listed) {
    const file = files.get(entry.path);
    if (file && consulted.has(entry.path)) entry.content = await base64(file);
  }

  const fields = [...new FormData(form)].filter((field): field is [string, string] => typeof field[1] === "string");
  const stamp = [...chosen].map(([path, file]) => `${path} ${file.size} ${file.lastModified}`).sort();

  return post<Plan>("/staff/deliver/plan", {
    name: nameOf(),
    form: String(new URLSearchParams(fields)),
    package: isPackage,
    files: listed,
    stamp: stamp.join("\n"),
  });
}

/** Sends one file, on a line of its own. A refusal stays in sight, and goes on the receipt. */
async function transfer(file: File, metadata: { path: string }, advance: (bytes: number) => void): Promise<void> {
  const line = document.createElement("li");
  const [name, bar, state] = [
    document.createElement("span"),
    document.createElement("progress"),
    document.createElement("small"),
  ];
  name.textContent = bar.ariaLabel = metadata.path;
  bar.max = Math.max(1, file.size);
  bar.value = 0;
  line.append(name, bar, state);
  one("#transfers").prepend(line);

  const progress = (sent: number) => {
    advance(sent - bar.value);
    bar.value = sent;
    state.textContent = "";
  };

  try {
    await send(file, metadata, { progress, waiting: () => state.replaceChildren(say("offline")) });
    progress(file.size);
    line.className = "arrived";
    state.textContent = say("here");
    all("#transfers .arrived")[linesKept]?.remove();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    progress(file.size);
    state.className = "fault";
    state.textContent = error.message;
  }
}

async function deliver(form: HTMLFormElement): Promise<string> {
  if (chosen.size === 0) throw new Error(say("none"));

  const folder = one<HTMLInputElement>("[name=oneItem]").checked ? undefined : folderOf(chosen);
  const files: Chosen = new Map(
    [...chosen].map(([path, file]) => [folder ? path.slice(folder.length + 1) : path, file]),
  );
  const isPackage = chosen.size === 1 && !folderOf(chosen) && /\.zip$/i.test(nameOf());

  const { batch, wanted } = await plan(form, files, isPackage);
  history.replaceState(null, "", `?batch=${batch}`);

  const queue = Object.entries(wanted).flatMap(([source, path]) => {
    const file = files.get(source);

    return file ? [{ file, metadata: { batch, path, kind: isPackage ? "package" : "file" } }] : [];
  });

  const whole = one<HTMLProgressElement>("#whole");
  whole.hidden = false;
  whole.max = Math.max(1, sizeOf(files.values()));
  whole.value = whole.max - sizeOf(queue.map(({ file }) => file));

  let done = files.size - queue.length;

  const carrier = async () => {
    for (let next = queue.shift(); next; next = queue.shift()) {
      await transfer(next.file, next.metadata, (bytes) => {
        whole.value += bytes;
      });
      one("#chosen").textContent = say("sent", { done: ++done, count: files.size });
    }
  };

  for (const outcome of await Promise.allSettled(Array.from({ length: atOnce }, carrier))) {
    if (outcome.status === "rejected") throw outcome.reason;
  }

  // The server closes the batch of a package once it has unpacked it.
  if (!isPackage || document.querySelector("#transfers .fault"))
    await post(`/api/v1/batches/${batch}/close`, undefined);

  return batch;
}

async function submit(form: HTMLFormElement): Promise<void> {
  const [failure, button] = [one("#failure"), one<HTMLButtonElement>("#send")];
  sending = button.disabled = failure.hidden = true;
  one("#transfers").replaceChildren();
  for (const field of all("[aria-invalid]", form)) field.removeAttribute("aria-invalid");

  try {
    const batch = await deliver(form);
    sending = false;
    location.assign(to(`/staff/batches/${batch}`));
  } catch (error) {
    const { message, cause } = error as Error;
    const field = document.getElementById(`field-${cause}`);
    sending = button.disabled = failure.hidden = false;
    failure.textContent = message;

    (field ?? button.parentElement)?.after(failure);
    field?.setAttribute("aria-invalid", "true");
    (field ?? button).focus();
  }
}

for (const form of all<HTMLFormElement>("#delivery")) {
  for (const input of all<HTMLInputElement>("[type=file]", form))
    input.addEventListener("change", () => choose(picked(input)));
  onDrop(one(".drop", form), (items) => void dropped(items).then(choose));

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!sending) void submit(form);
  });
}

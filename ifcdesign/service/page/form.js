// The files and choices of a new job.
import { byId, call, make, say } from "./api.js";

const ROLES = { model: "Model", forces: "Forces", project: "Project file", previous: "Earlier issues" };
const ENDINGS = { model: /\.(ifc\w*|zip)$/i, project: /\.toml(\.txt)?$/i, previous: /\.bcf\w*$/i };

const form = byId("upload");
const fields = [...form.querySelectorAll("fieldset [name]")];
let chosen = [];
let earlier = null;

export function startForm(onAccepted) {
  byId("chooser").addEventListener("change", (event) => {
    add([...event.target.files]);
    event.target.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      if (type === "drop") add([...event.dataTransfer.files]);
    });
  }
  byId("no-revision").addEventListener("click", () => revise(null));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send().then(onAccepted, (error) => say("refusal", error.message));
  });
  draw();
}

export function revise(job) {
  earlier = job;
  form.reset();
  form.elements.lang.value = job?.settings.lang ?? "en";
  draw();
  if (job) byId("chooser").focus();
}

function add(files) {
  // A file takes the place of one chosen before. Two models in one drop both stay, and the server says why not.
  const fresh = files.map((file) => ({ file, role: roleOf(file.name) }));
  const replaces = (entry, old) => entry.role === old.role && (old.role !== "forces" || entry.file.name === old.file.name);
  chosen = [...chosen.filter((old) => !fresh.some((entry) => replaces(entry, old))), ...fresh];
  draw();
}

const roleOf = (name) => Object.keys(ENDINGS).find((role) => ENDINGS[role].test(name)) ?? "forces";
const has = (role) => chosen.some((entry) => entry.role === role);

function draw() {
  say("refusal", "");
  byId("upload-title").textContent = earlier ? "New revision" : "New check";
  byId("revision").hidden = !earlier;
  byId("revision-text").textContent = `Follows ${earlier?.model}. Its issues, forces and settings carry on.`;
  byId("chosen").replaceChildren(...chosen.map(chosenRow), ...keptFiles().map(keptRow));
  fields.filter((field) => field.name !== "lang").forEach(showBlank);
}

// A field that is left blank shows what will hold in its place.
function showBlank(field) {
  const hasProject = has("project") || keptFiles().some((input) => input.role === "project");
  const kept = has("project") ? null : earlier?.settings[field.name];
  const text = kept != null ? `As before: ${kept}` : hasProject ? "As in project" : "Default";
  if (field.options) field.options[0].text = text;
  else field.placeholder = text;
}

function keptFiles() {
  if (!earlier) return [];
  const issues = Object.keys(earlier.files).find((name) => name.endsWith(".bcf"));
  const inputs = earlier.inputs.filter(({ role }) => role !== "model" && !(issues && role === "previous"));
  return [...inputs, ...(issues ? [{ role: "previous", name: issues }] : [])].filter(({ role }) => !has(role));
}

function chosenRow(entry) {
  const { name, size } = entry.file;
  const options = Object.entries(ROLES).map(([value, text]) => new Option(text, value, false, value === entry.role));
  const onchange = (event) => {
    entry.role = event.target.value;
    draw();
  };
  const onclick = () => {
    chosen = chosen.filter((other) => other !== entry);
    draw();
  };
  return make("li", {},
    make("select", { ariaLabel: `What ${name} is`, onchange }, ...options),
    make("span", {}, name),
    make("small", {}, size < 1e6 ? `${Math.ceil(size / 1e3)} kB` : `${(size / 1e6).toFixed(1)} MB`),
    make("button", { type: "button", className: "quiet", ariaLabel: `Remove ${name}`, onclick }, "×"));
}

function keptRow({ role, name }) {
  return make("li", { className: "kept" }, make("span", {}, ROLES[role]), make("span", {}, name), make("small", {}, "kept"));
}

async function send() {
  if (!has("model")) throw new Error("Add the model first: an .ifc or .ifczip file.");
  const body = new FormData();
  for (const field of fields) if (field.value.trim()) body.append(field.name, field.value.trim());
  for (const { role, file } of chosen) body.append(role, file);
  if (earlier) body.append("revises", earlier.id);
  showSending(true);
  try {
    await call("POST", "/api/jobs", body, (share) => (byId("sent").value = share));
  } finally {
    showSending(false);
  }
  chosen = [];
  revise(null);
}

function showSending(sending) {
  byId("send").disabled = sending;
  Object.assign(byId("sent"), { hidden: !sending, value: 0 });
}

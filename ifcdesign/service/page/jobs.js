// The card of one job.
import { make } from "./api.js";

const STATES = { queued: "Waiting", running: "Running", done: "Done", failed: "Not finished" };
const VERDICTS = { failed: "fail", incomplete: "incomplete", not_checked: "not checked", passed: "pass" };
const OUTPUTS = [
  [/\.checked\.ifc$/, "Checked IFC"],
  [/\.bcf$/, "BCF issues"],
  [/\.schedule\.xlsx$/, "Bar schedule"],
  [/\.results\.json$/, "Results JSON"],
  [/\.forces\.csv$/, "Derived forces"],
  [/\.tekla\.txt$/, "Tekla attributes"],
];

export function jobCard(job, actions) {
  const card = make("li", { className: "job card" },
    make("div", { className: "top" },
      make("h3", {}, job.model),
      make("span", { className: "state" }, job.cancelled ? "Cancelled" : STATES[job.state]),
      make("small", {}, particulars(job))),
    job.state === "running" && make("div", {}, make("small", {}), make("progress", { ariaLabel: "Progress" })),
    job.error && !job.cancelled && make("p", { className: "error" }, job.error),
    ...(job.summary ? [...verdicts(job.summary), changes(job.changes), downloads(job)] : []),
    buttons(job, actions));
  Object.assign(card.dataset, { id: job.id, state: job.state });
  return card;
}

export function showProgress(card, { stage, done, total }) {
  const bar = card.querySelector("progress");
  if (!bar) return;
  bar.previousSibling.textContent = total ? `${stage}: ${done} of ${total}` : stage;
  if (total) bar.value = done / total;
  else bar.removeAttribute("value");
}

function particulars(job) {
  const time = new Date(job.created).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const files = job.inputs.filter(({ role }) => role !== "model").map(({ name, kept }) => (kept ? `${name} (kept)` : name));
  const settings = Object.entries(job.settings).filter(([key, value]) => value !== null && key !== "lang");
  return [time, ...files, ...settings.map(([key, value]) => `${key} = ${value}`)].join(" · ");
}

function verdicts(summary) {
  if (!summary.members) return [make("p", { className: "error" }, "The model has no members that can be checked.")];
  const found = Object.keys(VERDICTS).filter((key) => summary[key]);
  const shares = found.map((key) => {
    const share = make("span", { className: key });
    share.style.flexGrow = summary[key];
    return share;
  });
  const counts = found.map((key) => make("span", { className: key }, make("b", {}, `${summary[key]}`), ` ${VERDICTS[key]}`));
  const cautions = [
    summary.passed_with_suggested_bars && `Passing with suggested bars: ${summary.passed_with_suggested_bars}.`,
    summary.estimated && `Estimated, on assumed or derived inputs: ${summary.estimated}.`,
  ].filter(Boolean);
  return [
    make("div", { className: "shares" }, ...shares),
    make("p", { className: "counts" }, ...counts),
    cautions.length && make("small", {}, cautions.join(" ")),
  ];
}

function changes(counts) {
  const found = Object.entries(counts ?? {}).filter(([, number]) => number).map(([kind, number]) => `${number} ${kind}`);
  return counts && make("p", { className: "note" }, `Since the last revision: ${found.join(", ") || "no issues"}.`);
}

function downloads(job) {
  const links = Object.entries(job.files).filter(([, href]) => href !== job.report).map(([name, href]) =>
    make("a", { href, title: name, download: name }, OUTPUTS.find(([ending]) => ending.test(name))?.[1] ?? name));
  return make("p", { className: "files" }, ...links);
}

function buttons(job, actions) {
  const button = (text, action, className = "") => make("button", { className, onclick: () => action(job) }, text);
  const report = { href: job.report, target: "_blank", rel: "noopener", className: "button primary" };
  return make("div", { className: "actions" },
    job.report && make("a", report, "Open the report"),
    job.finished ? button("New revision", actions.revise) : button("Cancel", actions.cancel),
    button("Delete", actions.remove, "quiet"));
}

// Keeps the list of jobs current.
import { byId, call, say } from "./api.js";
import { revise, startForm } from "./form.js";
import { jobCard, showProgress } from "./jobs.js";

const JOBS_AT_A_TIME = 30;
const BUSY_MS = 700;
const IDLE_MS = 5000;

const actions = {
  revise,
  cancel: (job) => change("POST", `/api/jobs/${job.id}/cancel`),
  remove: (job) => confirm(`Delete ${job.model} and its results?`) && change("DELETE", `/api/jobs/${job.id}`),
};
let shown = JOBS_AT_A_TIME;
let latest = 0;

function change(method, address) {
  return call(method, address).then(refresh, (error) => say("trouble", error.message));
}

async function refresh() {
  const turn = ++latest;
  const jobs = await call("GET", `/api/jobs?limit=${shown + 1}`).catch((error) => say("trouble", error.message));
  if (turn !== latest) return;
  if (jobs) draw(jobs);
  const busy = jobs?.some((job) => !job.finished);
  setTimeout(() => turn === latest && refresh(), busy ? BUSY_MS : IDLE_MS);
}

// A card stays while its state does, so that a click or the focus on it is not lost.
function draw(jobs) {
  const list = byId("jobs");
  const old = new Map([...list.children].map((card) => [card.dataset.id + card.dataset.state, card]));
  const cards = jobs.slice(0, shown).map((job) => old.get(job.id + job.state) ?? jobCard(job, actions));
  for (const card of old.values()) if (!cards.includes(card)) card.remove();
  cards.forEach((card, index) => {
    if (list.children[index] !== card) list.insertBefore(card, list.children[index] ?? null);
    showProgress(card, jobs[index].progress);
  });
  say("trouble", "");
  byId("no-jobs").hidden = jobs.length > 0;
  byId("older").hidden = jobs.length <= shown;
}

byId("older").addEventListener("click", () => {
  shown += JOBS_AT_A_TIME;
  refresh();
});
startForm(refresh);
refresh();

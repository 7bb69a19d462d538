// The results, which the page holds as deflated blocks. A member's sheet is unpacked when it is asked for.

async function unpacked(id) {
  const text = atob(byId(id).textContent);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

const unpackedJson = async (id) => (await unpacked(id)).json();
const zipped = (keys, values) => Object.fromEntries(keys.map((key, index) => [key, values[index]]));

class Results {
  static async load() {
    return new Results({ ...(await unpackedJson("data-index")), ...(await unpackedJson("data-key")) });
  }

  constructor({ fields, members, words, ...rest }) {
    Object.assign(this, rest);
    for (const [template, text] of Object.entries(words)) translations.set(template, text);
    this.members = members.map((row, index) => Object.assign(zipped(fields.member, row), { index }));
    this.fields = fields;
    // Of elements that wrongly share a GlobalId, a link finds the worst.
    this.byGlobalId = new Map([...this.members].reverse().map((member) => [member.id, member]));
    this.symbols = new Map(Object.entries(this.symbols));
  }

  async sheet(member) {
    const number = Math.floor(member.sheet / this.block);
    const sheet = (await unpackedJson(`data-sheets-${number}`))[member.sheet % this.block];
    return { ...sheet, checks: sheet.checks.map((row) => this.check(row, this.places[number])) };
  }

  check(row, places) {
    const own = zipped(this.fields.check, row);
    const form = zipped(this.fields.form, this.forms[places[own.form]]);
    const steps = form.steps.map((step) => zipped(this.fields.step, step));
    const forces = own.forces && zipped(this.fields.forces, own.forces);
    return { ...form, ...own, steps, forces, values: zipped(form.names, own.values) };
  }

  async bars(member) {
    if (member.cage === null) return [];
    return (await unpackedJson(`data-cages-${Math.floor(member.cage / this.block)}`))[member.cage % this.block];
  }

  async shapes() {
    return (await unpacked("data-shapes")).arrayBuffer();
  }
}

// What a colour stands for. Each tone is a variable of the style sheet. Only a pass is ever blue.
const COLOURINGS = {
  utilisation: {
    legend: () => [
      ["low", "≤ 0.50"],
      ["middle", "≤ 0.80"],
      ["high", "≤ 1.00"],
      ["fail", t("Fails")],
      ["severe", "> 1.50"],
      ["incomplete", t("Incomplete")],
      ["not_checked", t("Not checked")],
    ],
    tone({ status, utilisation }) {
      if (status === "pass") return utilisation <= 0.5 ? "low" : utilisation <= 0.8 ? "middle" : "high";
      return status === "fail" && utilisation > 1.5 ? "severe" : status;
    },
  },
  status: {
    legend: () => [
      ["middle", t("Passes")],
      ["fail", t("Fails")],
      ["incomplete", t("Incomplete")],
      ["not_checked", t("Not checked")],
    ],
    tone: ({ status }) => (status === "pass" ? "middle" : status),
  },
  change: {
    legend: () => [
      ["severe", t("New or reopened")],
      ["fail", t("Still fails")],
      ["incomplete", t("Could not be verified")],
      ["high", t("Fixed")],
      ["plain", t("Other")],
    ],
    tone({ change, status }) {
      const tones = { new: "severe", reopened: "severe", unverified: "incomplete", fixed: "high" };
      return tones[change] ?? (status === "fail" ? "fail" : "plain");
    },
  },
};

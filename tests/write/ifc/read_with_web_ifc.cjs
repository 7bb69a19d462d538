// Prints what web-ifc finds of each bar in the files that are named: its property sets, and its vertices in world mm.
const fs = require("node:fs");
const { IfcAPI, IFCREINFORCINGBAR } = require(process.argv[2]);

function vertices(api, model, id) {
  const placed = api.GetFlatMesh(model, id).geometries;
  const points = [];
  for (let i = 0; i < placed.size(); i++) {
    const m = placed.get(i).flatTransformation;
    const geometry = api.GetGeometry(model, placed.get(i).geometryExpressID);
    const data = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
    for (let k = 0; k < data.length; k += 6) {
      const [x, up, back] = [0, 1, 2].map((r) => m[r] * data[k] + m[4 + r] * data[k + 1] + m[8 + r] * data[k + 2] + m[12 + r]);
      points.push([1000 * x, -1000 * back, 1000 * up]);
    }
  }
  return points;
}

async function sets(api, model, id) {
  const found = await api.properties.getPropertySets(model, id, true);
  const values = (set) => set.HasProperties.map((item) => [item.Name.value, item.NominalValue.value]);
  return Object.fromEntries(found.map((set) => [set.Name.value, Object.fromEntries(values(set))]));
}

async function main() {
  const api = new IfcAPI();
  await api.Init();
  const files = [];
  for (const path of process.argv.slice(3)) {
    const model = api.OpenModel(fs.readFileSync(path));
    const bars = [];
    for (const id of api.GetLineIDsWithType(model, IFCREINFORCINGBAR)) {
      const own = await sets(api, model, id);
      const host = api.GetExpressIdFromGuid(model, own.IfcDesign_Suggestion.Host);
      bars.push({ sets: own, host: await sets(api, model, host), vertices: vertices(api, model, id) });
    }
    files.push(bars);
  }
  console.log(JSON.stringify(files));
}

main();

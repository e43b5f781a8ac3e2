// Prints, as JSON, what the Khronos validator objects to in each .glb file that is named.
const { readFileSync } = require("node:fs");
const { validateBytes } = require("gltf-validator");

const objections = async (path) => {
  const report = await validateBytes(new Uint8Array(readFileSync(path)), { maxIssues: 20 });
  return report.issues.messages.map((issue) => `${issue.code} at ${issue.pointer}: ${issue.message}`);
};

Promise.all(process.argv.slice(2).map(objections)).then((all) => console.log(JSON.stringify(all)));

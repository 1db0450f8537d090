// What a row of the table of instances opens: its runs, their progress and its best schedule.
let details;

function instanceView(index) {
  details ??= JSON.parse(document.getElementById("instance-details").textContent);
  const instance = details.instances[index], runs = instance.runs || [];
  const note = text => element("p", { className: "note" }, text);
  const parts = [runs.length ? runsTable(runs) : note("Its runs are left out of this page; runs.csv has them.")];
  if (runs.some(run => run.p)) parts.push(element("h4", {}, "Progress" + (details.effort === "work" ? " against work" : "")), progressPlot(runs), note("Thick lines are costs, and thin lines lower bounds."));
  if (instance.best) {
    parts.push(element("h4", {}, "Best schedule: " + instance.best));
    parts.push(...instance.command ? [element("pre", {}, instance.schedule || ""), note("In full: " + instance.command)] : [note("It is not stored.")]);
  }
  return element("div", { className: "view" }, ...parts);
}

function runsTable(runs) {
  const header = ["solver", "repeat", "seed", "status", "cost", "lower bound", details.milli, "MiB", "message"];
  const kind = c => ({ className: ["", "num", "num", "", "num", "num", "num", "num", "message"][c] });
  return element("table", {},
    element("tr", {}, ...header.map((name, c) => element("th", kind(c), name))),
    ...runs.map(run => {
      const solver = details.solvers[run.s], key = element("span", {}, solver.dashed ? "╍ " : "━ ");
      key.style.color = solver.colour;
      return element("tr", {}, element("td", {}, key, solver.label), ...run.c.map((text, c) => element("td", kind(c + 1), text)));
    }));
}

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// stepsOf gives [seconds, cost, bound]. A solver that reports no progress has one step, at its end.
function stepsOf(run) {
  const steps = [];
  for (let i = 0; run.p && i < run.p.length; i += 3) steps.push(run.p.slice(i, i + 3));
  if (steps.length || run.c[3]) steps.push([Math.max(run.c[5] / 1000, steps.at(-1)?.[0] ?? 0), run.c[3] ? +run.c[3] : -1, +run.c[4]]);
  return steps;
}

function decade(power) {
  if (details.effort === "work") return (10 ** power).toFixed(Math.max(-power, 0));
  return power < -3 ? 10 ** (power + 6) + " µs" : power < 0 ? 10 ** (power + 3) + " ms" : 10 ** power + " s";
}

function progressPlot(runs) {
  const width = 760, height = 250, left = 80, right = width - 25, top = 10, bottom = height - 25, finest = 1e-6;
  const all = runs.flatMap(stepsOf), range = xs => xs.reduce(([a, b], x) => [Math.min(a, x), Math.max(b, x)], [Infinity, -Infinity]);
  const [first, last] = range(all.map(step => Math.log10(Math.max(step[0], finest))));
  const from = Math.floor(first), to = Math.max(Math.ceil(last), from + 1);
  const [least, most] = range(all.flatMap(([, cost, bound]) => [cost >= 0 ? [cost] : [], bound > 0 ? [bound] : []].flat()));
  const span = most - least || Math.abs(most) / 10 || 1;
  const x = seconds => left + (right - left) * (Math.log10(Math.max(seconds, finest)) - from) / (to - from);
  const y = value => bottom - 8 - (bottom - top - 16) * (value - least) / span;
  const plot = shape("svg", { viewBox: `0 0 ${width} ${height}`, width, role: "img", "aria-label": "Cost against " + details.effort });
  const grid = d => shape("path", { d, stroke: "#dde2e9" });
  for (let power = from; power <= to; power++) {
    const at = x(10 ** power), label = decade(power);
    plot.append(grid(`M${at} ${top}V${bottom}`), shape("text", { x: at, y: height - 8, "text-anchor": "middle" }, label));
  }
  const pitch = [1, 2, 5, 10].map(m => m * 10 ** Math.floor(Math.log10(span / 6))).find(p => span / p <= 6);
  for (let k = 0, value; k < 8 && (value = (Math.ceil(least / pitch) + k) * pitch) <= least + span; k++) {
    plot.append(grid(`M${left} ${y(value)}H${right}`), shape("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, String(+value.toPrecision(10))));
  }
  for (const run of runs) {
    const solver = details.solvers[run.s], steps = stepsOf(run);
    for (const [at, thickness] of [[2, 0.7], [1, 2]]) {
      const own = steps.filter(step => (at === 1 ? step[1] >= 0 : step[2] > 0));
      if (!own.length) continue;
      const d = own.map((step, i) => (i ? `H${x(step[0])}V` : `M${x(step[0])} `) + y(step[at])).join("");
      const title = () => shape("title", {}, `${solver.label}, repeat ${run.c[0]}`);
      plot.append(shape("path", { d, fill: "none", stroke: solver.colour, "stroke-width": thickness, "stroke-dasharray": solver.dashed ? "6 3" : "none" }, title()));
      if (at === 1) plot.append(shape("circle", { cx: x(own.at(-1)[0]), cy: y(own.at(-1)[1]), r: 3, fill: solver.colour }, title()));
    }
  }
  return plot;
}

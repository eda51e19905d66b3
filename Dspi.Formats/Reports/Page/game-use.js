// Where adversaries have many routes: how heavily each arc is used, on average or in one scenario or type.
"use strict";

const USE_COLOURS = { steady: "#8b95a5", more: "#b2182b", less: "#8ec3e6", cut: "#f2b01e" };

// A profile as it is in one case. The first case is the average.
function inCase(scene, index) {
  if (!data.cases) return scene;
  const agents = scene.agents.map((agent, place) => {
    const [before, after] = [data.cases[index].agents[place], scene.cases[index].agents[place]];
    const { sites, amounts, value } = after;
    return { ...agent, before, after, ...index > 0 && { sites, amounts, value, baseline: before.value } };
  });
  return { ...scene, agents, welfare: scene.welfare === null ? null : d3.sum(agents, agent => agent.value) };
}

// By arc, the weight that crosses it before and after, for the agent that is singled out or else for all.
function useOf({ scene, focus }) {
  const use = new Map();
  for (const agent of scene.agents.filter((_, index) => [null, index].includes(focus))) {
    for (const when of ["before", "after"]) {
      agent[when].arcs.forEach((arc, place) => {
        if (!use.has(arc)) use.set(arc, { before: 0, after: 0 });
        use.get(arc)[when] += agent[when].weights[place];
      });
    }
  }
  return use;
}

// With both shown, what stays is grey, inside a rim for what is gained or lost.
function drawUse(map) {
  const { use, before, after, focus } = map.view;
  const heaviest = d3.max(use.values(), one => Math.max(one.before, one.after));
  const widest = 5 + 7 * map.room;
  const trace = (arc, weight, colour) => {
    const width = Math.max(0.7, widest * weight / heaviest);
    if (weight > 0) map.pen.stroke([map.line(arc, map.isTwoWay[arc] ? width / 2 : 0)], colour, width, { cap: "butt" });
  };
  const cutOf = ({ after }, index) => [null, index].includes(focus) ? after.cut : [];
  for (const arc of after ? map.view.scene.agents.flatMap(cutOf) : [])
    map.pen.stroke([map.line(arc, 0)], USE_COLOURS.cut, widest + 8, { cap: "butt" });
  for (const [arc, one] of before || after ? use : []) {
    if (before && after) {
      if (exceeds(one.after, one.before)) trace(arc, one.after, USE_COLOURS.more);
      if (exceeds(one.before, one.after)) trace(arc, one.before, USE_COLOURS.less);
      trace(arc, Math.min(one.before, one.after), USE_COLOURS.steady);
    } else {
      trace(arc, after ? one.after : one.before, after && focus !== null ? colourOf(focus) : USE_COLOURS.steady);
    }
  }
}

function describeUse(arc) {
  const one = view.use?.get(arc);
  return one && element("p", {}, `${MEASURE.use} ${number(one.before)} before, ${number(one.after)} after`);
}

const useKeys = () => [["steady", "In use: the wider, the more"], ["more", "Use gained"], ["less", "Use lost"],
  ...MEASURE.hasCut ? [["cut", "The minimum cut, which limits what is left"]] : []]
  .map(([change, text]) =>
    keyEntry(pen => pen.stroke([[[2, 12], [26, 12]]], USE_COLOURS[change], 6, { cap: "butt" }), text));

function changesCard(scene) {
  const MOST_ROWS = 12;
  const changed = [...useOf({ scene, focus: null })].filter(([, one]) =>
    exceeds(one.after, one.before) || exceeds(one.before, one.after));
  const rows = d3.sort(changed, ([, one]) => -Math.abs(one.after - one.before)).slice(0, MOST_ROWS);
  const nameOf = arc => siteName({ id: data.arcs.id[arc], name: streetOf(arc), node: null, arcs: [arc] }, "arc");
  return rows.length > 0
    && card("Where use changes most", `${MEASURE.use} on each arc, before and after.`, table(rows, [
    ["Arc", ([arc]) => nameOf(arc), true],
    ["Before", ([, one]) => number(one.before)],
    ["After", ([, one]) => number(one.after)],
  ]));
}

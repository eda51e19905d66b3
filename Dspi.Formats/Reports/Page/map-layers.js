// What a map draws, from the bottom up. Each layer takes the map, whose pen and view it uses.
"use strict";

const hasStreets = data.streets.length > 0;
const streetOf = arc => data.streets[data.arcs.street[arc]];
const hasOwnName = node => !/\d/.test(data.nodes.name[node]);

function drawRoads(map) {
  const BATCH = 200;
  const { pen, room } = map;
  const visible = data.arcs.from.map((_, arc) => map.line(arc)).filter(line => pen.sees(line));
  const [colour, width] = [room < 0.3 ? "#d3d8df" : "#dfe3e9", (hasStreets ? 1.2 : 0.6) + 4 * room];
  for (let first = 0; first < visible.length; first += BATCH)
    pen.stroke(visible.slice(first, first + BATCH), colour, width);
  if (room >= 0.6)
    pen.arrows(d3.range(map.lanes.length).filter(arc => !map.isTwoWay[arc]).map(arc => map.line(arc)), GREY);
}

function drawRoutes(map) {
  if (map.view.use) return drawUse(map);
  const { scene, focus, before, after } = map.view;
  const users = new Map();
  const width = focus === null ? 1.8 + map.room : 3.2;
  const trace = route => route.map(arc => {
    users.set(arc, (users.get(arc) ?? -1) + 1);
    return map.line(arc, Math.min(users.get(arc), 3) * (width + 0.6));
  });
  data.agents.forEach((agent, index) => {
    if (focus !== null && focus !== index) return;
    const now = scene?.agents[index];
    const lines = after ? trace(now.route) : [];
    map.pen.stroke([lines.flat()], colourOf(index), width, { alpha: 0.85 });
    map.pen.arrows(lines, colourOf(index));

    // An adversary that stays at home has only the route that it lost.
    if (before || (after && now.givesUp))
      map.pen.stroke([trace(agent.route).flat()], colourOf(index), 0.7 * width, { dash: [4, 4], cap: "butt" });
  });
}

function drawNodes(map) {
  const { pen, room, view } = map;
  if (room >= 0.4 && (!hasStreets || view.showsNodes || hasOwnName(0))) {
    for (const node of d3.range(map.x.length).filter(node => pen.sees([map.at(node)])))
      pen.mark(d3.symbolCircle, ...map.at(node), (view.showsNodes ? 40 : 90) * room ** 2, "white", "#98a1ae", 2.5);
  }
}

function drawEnds(map) {
  const ends = d3.sort(endsInView(map.view), end => end.role === "source");
  for (const sharing of d3.group(ends, end => `${end.role} ${end.node}`).values())
    sharing.slice(0, 3).forEach(({ role, node, agent }, rank) => map.pen[role](...map.at(node), colourOf(agent), rank));
}

const endsInView = ({ focus }) => data.agents.flatMap(({ sources, targets }, agent) => [null, agent].includes(focus)
  ? Object.entries({ source: sources, target: targets })
    .flatMap(([role, ends]) => ends.map(({ node }) => ({ node, agent, role })))
  : []);

// A mark's area is in proportion to the length added, down to a floor that keeps it in sight.
function drawPurchases(map) {
  const { pen, room, view: { purchases, focus } } = map;
  const largest = (260 + 440 * room) / (d3.max(purchases, purchase => purchase.added) || 1);
  map.marks = purchases.map(purchase => {
    const { site, rank, buyers } = purchase;
    const area = site.isClosure ? 90 + 160 * purchase.amount : Math.max(14 + 16 * room, purchase.added * largest);
    if (site.node !== null)
      return { ...purchase, area, x: map.x[site.node] + 12 * (rank - (buyers - 1) / 2), y: map.y[site.node] };

    // A mark for one direction stands on its own side of the road, and one for both in the middle.
    const [arc] = site.arcs;
    const line = map.line(arc, site.arcs.length > 1 ? -map.lanes[arc] * map.laneWidth
      : map.isTwoWay[arc] ? 0.35 * room * Math.sqrt(area) : 0);
    return { ...purchase, area, line, ...pointOn(line, 0.2 + 0.55 * (rank + 1) / (buyers + 1)) };
  });
  setClosuresApart(map);
  for (const { agent, site, line, x, y, area, anchor } of d3.sort(map.marks, mark => mark.agent === focus)) {
    const isFaint = focus !== null && focus !== agent;
    const colour = isFaint ? d3.interpolateRgb(colourOf(agent), "white")(0.7) : colourOf(agent);
    if (!site.isClosure) {
      pen.mark(symbolOf(agent), x, y, area, colour, "white", 1.2 + 1.6 * room);
      continue;
    }
    if (line) pen.stroke([line], isFaint ? GREY : INK, 3 + 2 * room, { cap: "butt" });
    pen.stroke([[anchor, [x, y]]], colour, 1.5);
    pen.closure(x, y, colour, area);
  }
}

// Closures gather around sources and targets. A sign that would hide one, or another sign, stands aside on a stalk.
function setClosuresApart(map) {
  const APART = 18, STALK = 26, MOST = 100;
  const taken = endsInView(map.view).map(end => map.at(end.node));
  for (const mark of map.marks.filter(mark => mark.site.isClosure)) {
    mark.anchor = [mark.x, mark.y];
    if (taken.length > MOST) continue;
    const around = d3.range(8).map(step => (step + 2) * Math.PI / 4)
      .map(angle => [mark.x + STALK * Math.cos(angle), mark.y + STALK * Math.sin(angle)]);
    const isFree = spot => spot[1] < map.height - APART / 2 && taken.every(other => spanOf(spot, other) >= APART);
    [mark.x, mark.y] = [mark.anchor, ...around].find(isFree) ?? mark.anchor;
    taken.push([mark.x, mark.y]);
  }
}

// Purchases and ends are named first, then the streets or the other nodes.
function drawLabels(map) {
  const MOST_PURCHASES = 12, MOST_ENDS = 24, MOST_NODES = 150;
  const { pen, room, view } = map;
  const labels = new Labels(pen);
  const ends = endsInView(view).filter(end => pen.sees([map.at(end.node)]));
  const { offsetLeft, offsetTop, offsetHeight } = map.controls;
  labels.boxes.push([offsetLeft, 0, pen.width, offsetTop + offsetHeight], [0, pen.height - 36, 150, pen.height]);
  for (const { x, y, area } of map.marks.filter(mark => mark.area > 60)) labels.reserve(x, y, 0.55 * Math.sqrt(area));
  for (const { role, node } of ends) {
    const [x, y] = map.at(node);
    labels.boxes.push(role === "source" ? [x - 7, y - 7, x + 7, y + 7] : [x - 3, y - 20, x + 11, y + 3]);
  }

  const marks = map.marks.filter(mark => mark.site.name && [null, mark.agent].includes(view.focus));
  const agentOf = ({ agent }) => shorten(data.agents[agent].name, 16);
  const textOf = mark => `${agentOf(mark)}: ${shorten(streetOf(mark.site.arcs[0]) ?? mark.site.name, 36)}`;
  for (const [text, [{ x, y, area }]] of d3.groups(marks, textOf).slice(0, MOST_PURCHASES)) {
    labels.beside(text, "600 12.5px", INK, x, y, 3 + 0.6 * Math.sqrt(area));
  }
  const endNodes = d3.group(ends, end => end.node);
  for (const [node, here] of endNodes.size <= MOST_ENDS || room > 0.2 ? endNodes : []) {
    const isNamed = hasOwnName(node) || !hasStreets;
    const text = isNamed ? shorten(data.nodes.name[node], 24)
      : d3.groups(here, end => end.role).map(([role, [first, second]]) =>
        `${role === "source" ? "Start" : "Goal"}${second ? "" : ` (${agentOf(first)})`}`).join(", ");
    labels.beside(text, isNamed ? "600 13px" : "12px", INK, ...map.at(node), 13);
  }
  const others = room < 0.7 ? [] : d3.range(map.x.length)
    .filter(node => !endNodes.has(node) && (!hasStreets || hasOwnName(node)) && pen.sees([map.at(node)]));
  for (const node of others.slice(0, MOST_NODES))
    labels.beside(shorten(data.nodes.name[node], 24), "11.5px", MUTED, ...map.at(node), 9);
  drawStreetNames(map, labels);
}

// A name lies on its street, or beside it where routes would run through the letters.
function drawStreetNames(map, labels) {
  const MOST = 60, MOST_TRIED = 400, ASIDE = 12;
  const { from, to } = data.arcs;
  const routed = new Set([...data.agents, ...map.view.scene?.agents ?? []]
    .flatMap(agent => agent.route).flatMap(arc => [from[arc], to[arc]]));
  const runs = (map.runs ??= streetRuns())
    .map(arcs => ({ arcs, line: arcs.flatMap(arc => map.line(arc, -map.lanes[arc] * map.laneWidth)) }))
    .filter(run => map.pen.sees(run.line));
  const written = new Set();
  for (const { arcs, line } of d3.sort(runs, run => -lengthOf(run.line)).slice(0, MOST_TRIED)) {
    const name = streetOf(arcs[0]);
    const aside = arcs.some(arc => routed.has(from[arc]) && routed.has(to[arc])) ? ASIDE : 0;
    if (written.size < MOST && !written.has(name) && labels.along(shorten(name, 36), "11px", line, aside))
      written.add(name);
  }
}

// In a game of a few arcs, people speak of the arcs by their ids.
function drawArcIds(map) {
  const MOST_ARCS = 16, FONT = "italic 12px";
  if (data.arcs.id.length > MOST_ARCS || hasStreets) return;
  data.arcs.id.forEach((id, arc) => {
    const { x, y } = pointOn(map.line(arc, 16 + map.pen.measure(id, FONT) / 4), 0.24 + 0.02 * map.lanes[arc]);
    map.pen.write(id, FONT, MUTED, x, y);
  });
}

function drawScaleBar({ pen, pixelsPerUnit }) {
  const LONGEST = 130;
  if (!data.scale) return;
  const most = LONGEST / pixelsPerUnit * data.scale;
  const distance = [5, 2, 1].map(lead => lead * 10 ** Math.floor(Math.log10(most))).find(round => round <= most);
  const [left, right, y] = [14, 14 + LONGEST * distance / most, pen.height - 12];
  const bar = [[left, y - 5], [left, y], [right, y], [right, y - 5]];
  pen.stroke([bar], "white", 5);
  pen.stroke([bar], INK, 1.5);
  const isFar = data.scaleUnit === "m" && distance >= 1000;
  const text = isFar ? `${number(distance / 1000)} km` : `${number(distance)} ${data.scaleUnit}`;
  pen.write(text, "12px", INK, (left + right) / 2, y - 11);
}

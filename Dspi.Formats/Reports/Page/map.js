// The network on a canvas, which stays quick where tens of thousands of SVG elements would not.
"use strict";

class NetworkMap {
  static MARGIN = 46;
  static REACH = 9;

  // describe(mark, arc) gives the tip for what is under the pointer. overlay(map) draws on top of the roads.
  constructor(describe, overlay = () => {}) {
    Object.assign(this, { describe, overlay, transform: d3.zoomIdentity, hovered: -1, marks: [] });
    this.canvas =
      element("canvas", { role: "img", ariaLabel: "A map of the network; the text and tables say the same" });
    this.tip = element("div", { className: "tip", hidden: true });
    this.isSmall = data.arcs.id.length <= 600;
    this.lanes = this.assignLanes();
    this.extent = ["x", "y"].map((axis, offset) => Math.max(
      d3.max(data.nodes[axis]),
      d3.max(Object.values(data.arcs.bends), bends => d3.max(bends.filter((_, index) => index % 2 === offset))) ?? 0));

    const zoom = this.zoom = d3.zoom().scaleExtent([0.5, 2000]).on("zoom", ({ transform, sourceEvent }) => {
      this.transform = transform;
      if (sourceEvent) this.framed = null;
      this.hover(null);
      this.redraw();
    });
    const surface = d3.select(this.canvas).call(zoom)
      .on("pointermove click", event => this.hover(event.buttons ? null : d3.pointer(event)))
      .on("mouseleave", () => this.hover(null));
    const control = (text, ariaLabel, ...action) => element("button", {
      ariaLabel, title: ariaLabel, onclick: () => { this.framed = null; surface.call(...action); },
    }, text);
    this.controls = element("div", { className: "zoom" },
      control("+", "Zoom in", zoom.scaleBy, 1.6),
      control("−", "Zoom out", zoom.scaleBy, 1 / 1.6),
      control("Fit", "Show the whole network", zoom.transform, d3.zoomIdentity));
    this.node = element("div", { className: "map" },
      this.canvas, this.tip, data.credit && element("span", { className: "credit note" }, data.credit), this.controls);
    new ResizeObserver(() => this.resize()).observe(this.canvas);
    matchMedia("print").addEventListener("change", () => this.resize());
  }

  // What a reader must know before trusting the picture.
  static caveats() {
    const drawn = data.arcs.id.length;
    return [
      !data.onCoordinates
        && "The network has no coordinates, so this is a layout: positions and distances in the picture are invented.",
      drawn < data.arcCount && `Only ${count(drawn, "arc")} of ${d3.format(",")(data.arcCount)} are drawn.`,
    ].filter(Boolean).map(text => element("p", { className: "caveat" }, text));
  }

  // view: { scene, purchases, focus (an agent's index or null), before, after, showsNodes }
  show(view) {
    this.view = view;
    this.redraw();
  }

  // Zooms to some nodes, and keeps to them when the page changes size, until the reader moves the map.
  frame(nodes) {
    this.framed = nodes;
    if (this.canvas.clientWidth === 0) return;
    this.project();
    const points = nodes.map(node => this.transform.invert(this.at(node)));
    const [[left, right], [top, bottom]] = [0, 1].map(axis => d3.extent(points, point => point[axis]));
    const scale = Math.min(50, 0.8 * Math.min(this.width / (right - left), this.height / (bottom - top)));
    d3.select(this.canvas).call(this.zoom.transform, !(scale > 1)
      ? d3.zoomIdentity
      : d3.zoomIdentity.translate(this.width / 2, this.height / 2).scale(scale)
        .translate(-(left + right) / 2, -(top + bottom) / 2));
  }

  resize() {
    if (this.framed) this.frame(this.framed);
    this.draw();
  }

  // Straight arcs between the same two nodes lie side by side, each to the right of its direction of travel.
  assignLanes() {
    const { from, to, bends } = data.arcs;
    const key = (tail, head) => tail * data.nodes.x.length + head;
    const taken = new Map();
    const ranks = from.map((tail, arc) => {
      const rank = taken.get(key(tail, to[arc])) ?? 0;
      taken.set(key(tail, to[arc]), rank + (bends[arc] ? 0 : 1));
      return bends[arc] ? 0 : rank;
    });
    this.isTwoWay = from.map((tail, arc) => taken.has(key(to[arc], tail)));
    return ranks.map((rank, arc) => 5 * rank + (this.isTwoWay[arc] ? 1 : 0));
  }

  project() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const [{ k, x, y }, [right, top]] = [this.transform, this.extent];
    const margin = Math.min(width / 16, this.isSmall ? NetworkMap.MARGIN : NetworkMap.MARGIN / 3);
    const scale = Math.min((width - 2.6 * margin) / (right || 1), (height - 2 * margin) / (top || 1));
    this.toX = east => x + k * (width / 2 + scale * (east - right / 2));
    this.toY = north => y + k * (height / 2 - scale * (north - top / 2));
    this.x = Float64Array.from(data.nodes.x, this.toX);
    this.y = Float64Array.from(data.nodes.y, this.toY);

    // How much room a typical arc has, from 0 to 1, decides how boldly everything is drawn.
    this.typicalSpan ??= d3.median(data.arcs.from, (tail, arc) => Math.hypot(
      data.nodes.x[tail] - data.nodes.x[data.arcs.to[arc]], data.nodes.y[tail] - data.nodes.y[data.arcs.to[arc]]));
    const room = Math.min(1, k * scale * this.typicalSpan / 70);
    Object.assign(this, { width, height, room, pixelsPerUnit: k * scale, laneWidth: 2 * room });
  }

  at(node) {
    return [this.x[node], this.y[node]];
  }

  line(arc, shift = 0) {
    const [line, bends] = [[this.at(data.arcs.from[arc])], data.arcs.bends[arc] ?? []];
    for (let index = 0; index < bends.length; index += 2)
      line.push([this.toX(bends[index]), this.toY(bends[index + 1])]);
    line.push(this.at(data.arcs.to[arc]));
    return shifted(line, this.lanes[arc] * this.laneWidth + shift);
  }

  redraw() {
    this.pending ??= requestAnimationFrame(() => {
      this.pending = null;
      this.draw();
    });
  }

  draw() {
    if (!this.view || this.canvas.clientWidth === 0) return;
    this.project();
    this.pen = new Pen(this.canvas, this.width, this.height);
    drawRoads(this);
    drawRoutes(this);
    if (this.hovered >= 0) this.pen.stroke([this.line(this.hovered)], INK, 3);
    for (const layer of [drawNodes, this.overlay, drawPurchases, drawEnds, drawLabels, drawArcIds, drawScaleBar])
      layer(this);
  }

  nodeNear(point) {
    return d3.minIndex(this.x, (_, node) => spanOf(this.at(node), point));
  }

  arcAt(point) {
    const distances = data.arcs.from.map((_, arc) => distanceTo(this.line(arc), point));
    const nearest = d3.minIndex(distances);
    return distances[nearest] <= NetworkMap.REACH ? nearest : -1;
  }

  hover(point) {
    const mark =
      point && this.marks.findLast(({ x, y, area }) => spanOf([x, y], point) <= 2 + Math.sqrt(area / Math.PI));
    const arc = mark ? mark.site.arcs[0] ?? -1 : point && this.pen ? this.arcAt(point) : -1;
    if (arc !== this.hovered) this.redraw();
    this.hovered = arc;
    this.tip.hidden = !mark && arc < 0;
    if (this.tip.hidden) return;
    this.tip.replaceChildren(...this.describe(mark, arc).filter(Boolean));
    const beside = (at, size, room) => `${Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14)}px`;
    this.tip.style.left = beside(point[0], this.tip.offsetWidth, this.width);
    this.tip.style.top = beside(point[1], this.tip.offsetHeight, this.height);
  }
}

const endsOf = arc => `${data.nodes.name[data.arcs.from[arc]]} → ${data.nodes.name[data.arcs.to[arc]]}`;
const isCounter = id => /^\d+r?$/.test(id);

function describeArc(arc) {
  const id = data.arcs.id[arc];
  return [
    element("b", {}, streetOf(arc) ?? (isCounter(id) ? `Arc ${id}` : id)),
    element("p", { className: "note" }, streetOf(arc) && `Arc ${id}, `, endsOf(arc)),
    data.hasLengths && element("p", {}, `Length ${withUnit(data.arcs.length[arc])}`),
  ].filter(Boolean);
}

const endsKey = () => [
  keyEntry(pen => pen.source(14, 12, MUTED), "Where an adversary starts"),
  keyEntry(pen => pen.target(9, 21, MUTED), "Its goal"),
];

const routeKey = (dash, text) =>
  keyEntry(pen => pen.stroke([[[2, 12], [26, 12]]], MUTED, 2.4, { dash, cap: "butt" }), text);

// The network on a canvas, which stays quick where tens of thousands of SVG elements would not.
"use strict";

class NetworkMap {
  static MARGIN = 46;
  static HOVER_REACH = 9;

  // describe(arc) gives the content of the tip for an arc.
  constructor(describe) {
    this.describe = describe;
    this.canvas = element(
      "canvas", { role: "img", ariaLabel: "The network, with each agent's interdiction and routes" });
    this.context = this.canvas.getContext("2d");
    this.tip = element("div", { className: "tip", hidden: true });
    this.transform = d3.zoomIdentity;
    this.hovered = -1;
    this.isSmall = data.arcs.id.length <= 600;
    this.lanes = this.assignLanes();

    const zoom = this.zoom = d3.zoom().scaleExtent([0.5, 2000]).on("zoom", ({ transform }) => {
      this.transform = transform;
      this.hover(null);
      this.redraw();
    });
    const surface = d3.select(this.canvas).call(zoom)
      .on("pointermove", event => this.hover(event.buttons ? null : d3.pointer(event)))
      .on("pointerleave", () => this.hover(null));
    const control = (text, ariaLabel, ...action) =>
      element("button", { ariaLabel, title: ariaLabel, onclick: () => surface.call(...action) }, text);
    this.node = element("div", { className: "map" }, this.canvas, this.tip, element("div", { className: "zoom" },
      control("+", "Zoom in", zoom.scaleBy, 1.6),
      control("−", "Zoom out", zoom.scaleBy, 1 / 1.6),
      control("Fit", "Show the whole network", zoom.transform, d3.zoomIdentity)));
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  // view: { scene, purchases, focus (an agent's index or null), before, after }
  show(view) {
    this.view = view;
    this.redraw();
  }

  // Zooms to some arcs, or with none to the whole network.
  frame(arcs) {
    const points = arcs.flatMap(arc => [data.arcs.from[arc], data.arcs.to[arc]])
      .map(node => this.transform.invert([this.x[node], this.y[node]]));
    const [[left, right], [top, bottom]] = [0, 1].map(axis => d3.extent(points, point => point[axis]));
    const scale = Math.min(50, 0.85 * Math.min(this.width / (right - left), this.height / (bottom - top)));
    d3.select(this.canvas).call(this.zoom.transform, arcs.length === 0
      ? d3.zoomIdentity
      : d3.zoomIdentity.translate(this.width / 2, this.height / 2).scale(scale)
        .translate(-(left + right) / 2, -(top + bottom) / 2));
  }

  // Arcs between the same two nodes lie side by side, each to the right of its direction of travel.
  assignLanes() {
    const { from, to } = data.arcs;
    const key = (tail, head) => tail * data.nodes.x.length + head;
    const taken = new Map();
    const ranks = from.map((tail, arc) => {
      const rank = taken.get(key(tail, to[arc])) ?? 0;
      taken.set(key(tail, to[arc]), rank + 1);
      return rank;
    });
    this.isTwoWay = from.map((tail, arc) => taken.has(key(to[arc], tail)));
    return ranks.map((rank, arc) => 5 * rank + (this.isTwoWay[arc] ? 1 : 0));
  }

  redraw() {
    this.pending ??= requestAnimationFrame(() => {
      this.pending = null;
      this.draw();
    });
  }

  project() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const { k, x, y } = this.transform;
    const [right, top] = [d3.max(data.nodes.x), d3.max(data.nodes.y)];
    const margin = this.isSmall ? NetworkMap.MARGIN : NetworkMap.MARGIN / 3;
    const scale = Math.min((width - 2.6 * margin) / (right || 1), (height - 2 * margin) / (top || 1));
    this.x = Float64Array.from(data.nodes.x, east => x + k * (width / 2 + scale * (east - right / 2)));
    this.y = Float64Array.from(data.nodes.y, north => y + k * (height / 2 - scale * (north - top / 2)));
    this.width = width;
    this.height = height;

    // How much room a typical arc has, from 0 to 1, decides how boldly everything is drawn.
    const typical = k * scale * (this.typicalSpan ??= d3.median(data.arcs.from, (tail, arc) => Math.hypot(
      data.nodes.x[tail] - data.nodes.x[data.arcs.to[arc]], data.nodes.y[tail] - data.nodes.y[data.arcs.to[arc]])));
    this.room = Math.min(1, typical / 70);
    this.laneWidth = 2 * this.room;
  }

  segment(arc, shift = 0) {
    const [tail, head] = [data.arcs.from[arc], data.arcs.to[arc]];
    const [dx, dy] = [this.x[head] - this.x[tail], this.y[head] - this.y[tail]];
    const side = (this.lanes[arc] * this.laneWidth + shift) / (Math.hypot(dx, dy) || 1);
    return [this.x[tail] - dy * side, this.y[tail] + dx * side, this.x[head] - dy * side, this.y[head] + dx * side];
  }

  isVisible([x1, y1, x2, y2]) {
    return Math.max(x1, x2) >= 0 && Math.min(x1, x2) <= this.width && Math.max(y1, y2) >= 0
      && Math.min(y1, y2) <= this.height;
  }

  stroke(segments, colour, width, { alpha = 1, dash = [], cap = "round" } = {}) {
    const pen = Object.assign(
      this.context, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha, lineCap: cap });
    pen.setLineDash(dash);
    pen.beginPath();
    let [lastX, lastY] = [NaN, NaN];
    for (const [x1, y1, x2, y2] of segments) {
      // A route is one line, so that its dashes run on across arcs shorter than they are.
      pen[dash.length && Math.hypot(x1 - lastX, y1 - lastY) < 12 ? "lineTo" : "moveTo"](x1, y1);
      pen.lineTo(lastX = x2, lastY = y2);
    }
    pen.stroke();
    pen.setLineDash([]);
    pen.globalAlpha = 1;
  }

  draw() {
    if (!this.view || this.canvas.clientWidth === 0) return;
    this.project();
    this.canvas.width = this.width * devicePixelRatio;
    this.canvas.height = this.height * devicePixelRatio;
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.context.lineJoin = "round";
    this.drawRoads();
    this.drawRoutes();
    if (this.hovered >= 0) this.stroke([this.segment(this.hovered)], "#1c2430", 3);
    this.drawNodes();
    this.drawPurchases();
    this.drawLabels();
    this.drawArcIds();
  }

  drawRoads() {
    const BATCH = 200;
    const visible = data.arcs.from.map((_, arc) => this.segment(arc)).filter(line => this.isVisible(line));
    for (let first = 0; first < visible.length; first += BATCH)
      this.stroke(visible.slice(first, first + BATCH), this.room < 0.3 ? "#d3d8df" : "#e2e6eb", 0.6 + 4 * this.room,
        { cap: "butt" });
    if (this.room >= 0.6)
      this.drawArrows(
        d3.range(this.lanes.length).filter(arc => !this.isTwoWay[arc]).map(arc => this.segment(arc)), GREY);
  }

  drawArrows(segments, colour) {
    const roomy = segments.filter(
      line => this.isVisible(line) && Math.hypot(line[2] - line[0], line[3] - line[1]) > 40);
    this.stroke(roomy.flatMap(([x1, y1, x2, y2]) => {
      const [x, y, angle] = [x1 + 0.8 * (x2 - x1), y1 + 0.8 * (y2 - y1), Math.atan2(y2 - y1, x2 - x1)];
      return [-0.55, 0.55].map(turn => [x, y, x - 7 * Math.cos(angle + turn), y - 7 * Math.sin(angle + turn)]);
    }), colour, 1.8);
  }

  drawRoutes() {
    const { scene, focus, before, after } = this.view;
    const users = new Map();
    const width = focus === null ? 1.2 + 1.2 * this.room : 3;
    const trace = route => route.map(arc => {
      users.set(arc, (users.get(arc) ?? -1) + 1);
      return this.segment(arc, Math.min(users.get(arc), 3) * (width + 0.6));
    });
    data.agents.forEach((agent, index) => {
      if (focus !== null && focus !== index) return;
      const line = after ? trace(scene.agents[index].route) : [];
      this.stroke(line, colourOf(index), width, { alpha: 0.8 });
      this.drawArrows(line, colourOf(index));
      if (before) this.stroke(
        trace(agent.route), colourOf(index), width * 0.75, { alpha: 0.8, dash: [4, 4], cap: "butt" });
    });
  }

  mark(symbol, x, y, area, fill, outline, outlineWidth) {
    const pen = Object.assign(this.context, { fillStyle: fill, strokeStyle: outline, lineWidth: outlineWidth });
    pen.save();
    pen.translate(x, y);
    pen.beginPath();
    d3.symbol(symbol, area).context(pen)();
    pen.stroke();
    pen.fill();
    pen.restore();
  }

  drawNodes() {
    if (this.room >= 0.4) {
      this.x.forEach((x, node) => {
        if (this.isVisible([x, this.y[node], x, this.y[node]]))
          this.mark(d3.symbolCircle, x, this.y[node], 90 * this.room ** 2, "white", "#98a1ae", 2.5);
      });
    }
    const rings = new Map();
    for (const { node, index } of this.ends()) {
      rings.set(node, (rings.get(node) ?? -1) + 1);
      const pen = Object.assign(this.context, { strokeStyle: colourOf(index), lineWidth: 1.6 + this.room });
      pen.beginPath();
      pen.arc(this.x[node], this.y[node], 4 + 4 * this.room + 3 * Math.min(rings.get(node), 2), 0, 2 * Math.PI);
      pen.stroke();
    }
  }

  ends() {
    const { focus } = this.view;
    return data.agents.flatMap((agent, index) => agent.source === null || (focus !== null && focus !== index)
      ? []
      : [{ node: agent.source, index }, { node: agent.target, index }]);
  }

  // A mark's area is in proportion to the length added, down to a floor that keeps it in sight.
  drawPurchases() {
    const { purchases, focus } = this.view;
    const largest = (260 + 440 * this.room) / (purchases[0]?.added || 1);
    this.marks = purchases.map(purchase => {
      const area = Math.max(14 + 16 * this.room, purchase.added * largest);
      const [x1, y1, x2, y2] = this.segment(
        purchase.arc, this.isTwoWay[purchase.arc] ? 0.35 * this.room * Math.sqrt(area) : 0);
      const along = 0.2 + 0.55 * (purchase.rank + 1) / (purchase.buyers + 1);
      return { ...purchase, area, x: x1 + along * (x2 - x1), y: y1 + along * (y2 - y1) };
    });
    for (const { agent, x, y, area } of d3.sort(this.marks, mark => mark.agent === focus)) {
      this.context.globalAlpha = focus === null || focus === agent ? 1 : 0.25;
      this.mark(symbolOf(agent), x, y, area, colourOf(agent), "white", 1.2 + 1.6 * this.room);
    }
    this.context.globalAlpha = 1;
  }

  // Sources and targets are named first. A name that would cover another, or a large mark, moves or is left out.
  drawLabels() {
    const MOST = 150, LONGEST = 24;
    const ends = new Set(
      this.isSmall || this.room > 0.2 || this.view.focus !== null ? this.ends().map(end => end.node) : []);
    const others = this.room < 0.7 ? [] : d3.range(this.x.length).filter(node => !ends.has(node));
    const named = [...ends, ...others].filter(
      node => this.isVisible([this.x[node], this.y[node], this.x[node], this.y[node]]));
    const boxes = this.marks.filter(mark => mark.area > 60 && this.room >= 0.7).map(({ x, y, area }) => {
      const reach = 0.55 * Math.sqrt(area);
      return [x - reach, y - reach, x + reach, y + reach];
    });
    const isFree = box => box[0] >= 0 && box[1] >= 0 && box[2] <= this.width
      && boxes.every(other => box[0] > other[2] || box[2] < other[0] || box[1] > other[3] || box[3] < other[1]);
    const pen = Object.assign(this.context, { textBaseline: "top", strokeStyle: "white", lineWidth: 3.5 });
    for (const node of named.slice(0, MOST)) {
      const name = data.nodes.name[node];
      const text = name.length > LONGEST ? `${name.slice(0, LONGEST)}…` : name;
      pen.font = `${ends.has(node) ? "600 13px" : "11.5px"} ${getComputedStyle(this.canvas).fontFamily}`;
      pen.fillStyle = ends.has(node) ? "#1c2430" : "#586273";
      const [width, gap] = [pen.measureText(text).width, ends.has(node) ? 13 : 9];
      const box = [[-width / 2, -gap - 13], [-width / 2, gap], [gap, -6], [-gap - width, -6]]
        .map(([dx, dy]) => [this.x[node] + dx, this.y[node] + dy, this.x[node] + dx + width, this.y[node] + dy + 13])
        .find(isFree);
      if (!box) continue;
      boxes.push(box);
      pen.strokeText(text, box[0], box[1]);
      pen.fillText(text, box[0], box[1]);
    }
  }

  // In a game of a few arcs, people speak of the arcs by their ids.
  drawArcIds() {
    const MOST_ARCS = 16;
    if (data.arcs.id.length > MOST_ARCS) return;
    const pen = Object.assign(this.context, { textAlign: "center", textBaseline: "middle", fillStyle: "#586273" });
    pen.font = `italic 12px ${getComputedStyle(this.canvas).fontFamily}`;
    data.arcs.id.forEach((id, arc) => {
      const [x1, y1, x2, y2] = this.segment(arc, 16 + pen.measureText(id).width / 4);
      const along = 0.24 + 0.02 * this.lanes[arc];
      const place = [x1 + along * (x2 - x1), y1 + along * (y2 - y1)];
      pen.strokeText(id, ...place);
      pen.fillText(id, ...place);
    });
  }

  arcAt([x, y]) {
    const mark = this.marks.findLast(mark => Math.hypot(mark.x - x, mark.y - y) <= 2 + Math.sqrt(mark.area / Math.PI));
    if (mark) return mark.arc;
    const distances = data.arcs.from.map((_, arc) => {
      const [x1, y1, x2, y2] = this.segment(arc);
      const [dx, dy] = [x2 - x1, y2 - y1];
      const along = Math.max(0, Math.min(1, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1)));
      return Math.hypot(x1 + along * dx - x, y1 + along * dy - y);
    });
    const nearest = d3.minIndex(distances);
    return distances[nearest] <= NetworkMap.HOVER_REACH ? nearest : -1;
  }

  hover(point) {
    const arc = point && this.marks ? this.arcAt(point) : -1;
    if (arc !== this.hovered) this.redraw();
    this.hovered = arc;
    this.tip.hidden = arc < 0;
    if (arc < 0) return;
    this.tip.replaceChildren(...this.describe(arc));
    const beside = (at, size, room) => `${Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14)}px`;
    this.tip.style.left = beside(point[0], this.tip.offsetWidth, this.width);
    this.tip.style.top = beside(point[1], this.tip.offsetHeight, this.height);
  }
}

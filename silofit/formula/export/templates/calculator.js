(() => {
  "use strict";
  const root = document.currentScript.parentElement;
  const data = JSON.parse(root.querySelector('script[type="application/json"]').textContent);
  const form = root.querySelector("form");
  const field = (name) => form.querySelector(`[name="${name}"]`);
  const FACTORS = ["c_h", "c_g", "c_phi", "c_mu"];
  const BLUE = "#1f5f9e";

{% include "numbers.js" %}


  function checkRange(name, value, cautions) {
    const [low, high] = data.ranges[name];
    if (value >= low - data.range_slack && value <= high + data.range_slack) return;
    const message = `${name}: ${value} is outside the fitted range, ${low} to ${high}.`;
    if (!field("extrapolate").checked) throw new RangeError(`${message} Tick Extrapolate to go on.`);
    cautions.push(`${message} The result is extrapolated.`);
  }

  function readInputs(cautions) {
    const inputs = {};
    for (const [name, [low, high]] of Object.entries(data.limits)) {
      const value = (inputs[name] = parseNumber(field(name).value));
      if (!(value >= low && value <= high)) throw new RangeError(`${name}: expected a number from ${low} to ${high}.`);
      if (name === "pga_g" && data.collapse_pga_g && value >= data.collapse_pga_g - data.range_slack)
        throw new RangeError(`pga_g: the fitted silo collapses from ${data.collapse_pga_g} g, so there is no pressure.`);
      if (name in data.ranges) checkRange(name, value, cautions);
      else if (Math.abs(value / data.fitted[name] - 1) > data.likeness + data.range_slack)
        cautions.push(`This silo is unlike the fitted one (${name} ${value} against ${data.fitted[name]}).`);
    }
    return inputs;
  }

  function readStations(cautions) {
    return field("stations").value.toLowerCase().split(/[,;\s]+/).filter(Boolean).map((text) => {
      if (text === "hopper" && data.stations.includes("hopper")) return text;
      const height = parseNumber(text);
      if (!(height >= 0 && height <= 1)) throw new RangeError(`station: these coefficients have none called ${text}.`);
      checkRange("h_m", height, cautions);
      return height;
    });
  }

  // A piece is: low, high, least and greatest h_m, three terms, and three terms per h_m.
  function factorAt(pieces, value, height) {
    const piece = pieces.find(([low, high, bottom, top]) => low <= value && value <= high && bottom <= height && height <= top);
    return piece ? [0, 1, 2].reduce((sum, i) => sum + (piece[4 + i] + piece[7 + i] * height) * value ** i, 0) : NaN;
  }

  function evaluate(inputs, station, scaleKpa) {
    const part = typeof station === "string" ? station : "wall";
    const point = { ...inputs, h_m: part === "wall" ? station : 0 };
    const factors = FACTORS.map((name) => {
      const variable = data.variables[name];
      const factor = factorAt(data.forms[field("form").value][name][part], point[variable], point.h_m);
      if (!(factor > 0)) throw new RangeError(`${variable}: the extrapolated ${name} is not positive.`);
      return factor;
    });
    return { station, factors, kpa: factors.reduce((product, factor) => product * factor, scaleKpa) };
  }

  // The hopper's largest pressure follows its station, and is never below it.
  function withTransition(result, inputs, baseKpa) {
    if (result.station !== "hopper" || !data.transition_margin) return [result];
    const largest = evaluate(inputs, "transition", baseKpa * (field("margin").checked ? data.transition_margin : 1));
    return [result, { ...largest, kpa: Math.max(largest.kpa, result.kpa) }];
  }

  function tabulate(results) {
    for (const { station, factors, kpa } of results) {
      const row = root.querySelector("tbody").insertRow();
      row.dataset.kpa = kpa;
      const place = station === "transition" ? "under transition" : station;
      for (const text of [place, ...factors.map((factor) => factor.toFixed(3)), kpa.toFixed(1)])
        row.insertCell().textContent = text;
    }
  }

  function draw(profile, marked) {
    const svg = root.querySelector("svg");
    const add = (tag, attributes, text = "") => {
      const element = svg.appendChild(document.createElementNS(svg.namespaceURI, tag));
      for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
      element.textContent = text;
    };
    const greatest = Math.max(...[...profile, ...marked].map((result) => result.kpa));
    const decade = 10 ** Math.floor(Math.log10(greatest / 6));
    const step = decade * [1, 2, 5, 10].find((multiple) => greatest / (multiple * decade) <= 6.01);
    const ticks = Math.ceil(greatest / step);
    const hasHopper = data.stations.includes("hopper");
    const hopperHeight = Math.min(data.hopper_h_m, data.transition_margin ? -0.16 : -0.08);
    const named = { hopper: hopperHeight, transition: hopperHeight / 2 };
    const lowest = hasHopper ? hopperHeight - 0.06 : 0;
    const x = (kpa) => 66 + (334 * kpa) / (ticks * step);
    const y = (station) => 10 + (246 * (1 - (named[station] ?? station))) / (1 - lowest);
    for (let tick = 0; tick <= ticks; tick++) {
      add("path", { d: `M${x(tick * step)} ${y(1)}V${y(lowest)}`, stroke: tick ? "#d8dde3" : "#55606c" });
      add("text", { x: x(tick * step), y: 272, "text-anchor": "middle" }, Number((tick * step).toPrecision(6)));
    }
    for (const station of [0, 0.25, 0.5, 0.75, 1, ...(hasHopper ? ["hopper"] : []), ...(data.transition_margin ? ["transition"] : [])]) {
      add("path", { d: `M${x(0)} ${y(station)}H${x(ticks * step)}`, stroke: "#d8dde3" });
      add("text", { x: 60, y: y(station) + 4, "text-anchor": "end" }, station);
    }
    add("text", { x: 233, y: 294, "text-anchor": "middle" }, "Peak pressure (kPa)");
    add("text", { transform: "translate(14 120) rotate(-90)", "text-anchor": "middle" }, "Relative height h_m");
    const points = profile.map((result) => `${x(result.kpa)},${y(result.station)}`).join(" ");
    add("polyline", { points, fill: "none", stroke: BLUE, "stroke-width": 2 });
    for (const { kpa, station } of marked) add("circle", { cx: x(kpa), cy: y(station), r: 4, fill: BLUE });
  }

  function update() {
    const status = root.querySelector(".status");
    for (const selector of ["tbody", "svg", ".basis"]) root.querySelector(selector).replaceChildren();
    try {
      const cautions = [data.form_notices[field("form").value]].filter(Boolean);
      const inputs = readInputs(cautions);
      const saG = field("sa").value === "pga" ? inputs.pga_g : data.fitted.pga_g;
      const margin = field("margin").checked ? data.margins[field("form").value] : 1;
      const baseKpa = (Math.PI ** 2 * inputs.radius_m * inputs.unit_weight_kn_m3 * saG) / 4;
      const at = (station) => evaluate(inputs, station, baseKpa * margin);
      const results = readStations(cautions).flatMap((station) => withTransition(at(station), inputs, baseKpa));
      draw(data.profile_h_m.map(at), results);
      tabulate(results);
      const own = data.transition_margin ? `, and × ${data.transition_margin} under the transition` : "";
      root.querySelector(".basis").textContent =
        `S_a = ${saG} g; base term ${baseKpa.toFixed(2)} kPa; ` +
        (field("margin").checked ? `margin × ${margin} applied${own}.` : "no margin applied.");
      status.textContent = cautions.join(" ");
      status.classList.remove("refused");
    } catch (error) {
      status.textContent = error.message;
      status.classList.add("refused");
    }
  }

  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  update();
})();

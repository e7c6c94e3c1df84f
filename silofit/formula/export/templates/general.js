  const root = document.currentScript.parentElement;
  const data = JSON.parse(root.querySelector('script[type="application/json"]').textContent);
  const form = root.querySelector("form");
  const field = (name) => form.querySelector(`[name="${name}"]`);

  function readInputs() {
    const inputs = {};
    for (const [name, given] of Object.entries(data.inputs)) {
      const value = (inputs[name] = parseNumber(field(name).value));
      if (!(value > 0 || (value === 0 && given.may_be_zero))) throw new RangeError(`${data.texts.impossible}: ${given.label}.`);
    }
    if (inputs.wall_height_m < inputs.wall_fill_height_m)
      throw new RangeError(`${data.texts.impossible}: ${data.inputs.wall_height_m.label}.`);
    if (new Set(data.raised_inputs.map((name) => inputs[name] > 0)).size > 1) throw new RangeError(`${data.texts.no_support}.`);
    return inputs;
  }

  // A comma separates the two numbers only in a row that has no other separator.
  function readSpectrum() {
    const cells = (line) => line.split(/[\s;]/.test(line) ? /,?[\s;]+/ : ",").map(parseNumber);
    const rows = field("spectrum").value.split("\n").map((line) => line.trim()).filter(Boolean).map(cells);
    const rises = rows.every((row, i) => row.length === 2 && row[1] > 0 && (i ? row[0] > rows[i - 1][0] : row[0] === 0));
    if (!(rises && rows.length && rows.at(-1)[0] >= data.longest_period_s)) throw new RangeError(`${data.texts.no_spectrum}.`);
    return (period) => {
      const i = Math.max(1, rows.findIndex((row) => row[0] >= period));
      const [[low, first], [high, last]] = [rows[i - 1], rows[i]];
      if (low === 0) return 1 + ((last / first - 1) * period) / high;
      return (first * (last / first) ** (Math.log(period / low) / Math.log(high / low))) / rows[0][1];
    };
  }

  const peakOf = (v, fit, name) => v[name] * (field("margin").checked ? fit.margins[name] ** v.intensity : 1);

  function cautionsOf(v, bounded, fit) {
    const cautions = [];
    fit.bounds.forEach(([label, least, most, low, high, span], i) => {
      const value = bounded[i];
      const outside = `${label} is ${Number(value.toPrecision(4))}, but the formula covers ${span}`;
      if (!(value >= least && value <= most)) throw new RangeError(`${outside}. ${data.texts.instead}`);
      if (!(value >= low && value <= high)) cautions.push(`The estimate is extrapolated: ${outside}.`);
    });
    if (v.risk >= data.warning_risk) cautions.push(data.texts.collapse.replace("{}", Math.round(100 * v.risk)));
    const [radii, overhang, liftingShare] = data.usual_raft;
    const [eccentricity, raft] = [peakOf(v, fit, "M") / v.W, radii * v.R + overhang];
    if (eccentricity > liftingShare * raft) {
      const text = data.texts[eccentricity > raft ? "tips" : "lifts"];
      cautions.push(text.replace("{e}", eccentricity.toFixed(1)).replace("{a}", raft.toFixed(1)));
    }
    return cautions;
  }

  function tabulate(v, fit) {
    const peak = (name) => peakOf(v, fit, name);
    const add = (name, value, ...cells) => {
      const row = root.querySelector("tbody").insertRow();
      Object.assign(row.dataset, { name, value });
      for (const text of cells) row.insertCell().textContent = text;
    };
    for (const place of ["1", "0.75", "0.5", "0.25", "0", "transition", "hopper"]) {
      const [atRest, name] = data.places[place];
      if (name in fit.margins) add(name, peak(name), `${place} (kPa)`, v[atRest].toFixed(1), peak(name).toFixed(1));
    }
    add("V", peak("V"), "Base shear (kN)", "", peak("V").toFixed(0));
    add("M", peak("M"), "Overturning moment (kN m)", "", peak("M").toFixed(0));
    add("W", v.W, "Weight (kN)", v.W.toFixed(0), "");
    add("e", peak("M") / v.W, "Eccentricity (m)", "", (peak("M") / v.W).toFixed(2));
    add("T_1", v.T_1, "First period (s)", v.T_1.toFixed(3), "");
  }

  function update() {
    const status = root.querySelector(".status");
    root.querySelector("tbody").replaceChildren();
    try {
      const inputs = readInputs();
      const raised = inputs.skirt_height_m > 0;
      const fit = data.fits[raised ? "skirt" : "ground"];
      const v = { raised, ...fit.coefficients };
      for (const [name, given] of Object.entries(data.inputs)) v[given.symbol] = inputs[name];
      status.textContent = cautionsOf(v, workOut(v, readSpectrum()), fit).join(" ");
      status.classList.remove("refused");
      tabulate(v, fit);
    } catch (error) {
      status.textContent = `Refused: ${error.message}`;
      status.classList.add("refused");
    }
  }

  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  update();

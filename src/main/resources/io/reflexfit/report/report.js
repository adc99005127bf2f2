// Draws each element of class "chart" from the entry at the same place in the page's data.
(() => {
  "use strict";
  const { shades, palette, charts } = JSON.parse(document.getElementById("data").textContent);
  const [BLUE, BAND, RED, GREY, INK] = ["#2a6496", "#b9d3ea", "#d62f2f", "#98a1ad", "#3b4654"];
  const CATEGORIES = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#777"];
  const DAY = 86400e3;
  const TICK_STEPS = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400].map((s) => 1000 * s);

  const hex = (rgb) => "#" + rgb.toString(16).padStart(6, "0");
  const iso = (millis) => new Date(millis).toISOString();

  function figure(value, digits = 9) {
    if (typeof value !== "number") return "–";
    const rounded = Number(value.toPrecision(digits));
    const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e5);
    return plain ? String(rounded) : rounded.toExponential().replace("+", "");
  }

  function axis(name, nameGap, more = {}) {
    return {
      type: "value",
      scale: true,
      splitNumber: 4,
      name,
      nameGap,
      nameLocation: "middle",
      nameTextStyle: { color: INK },
      axisLine: { show: true, onZero: false, lineStyle: { color: GREY } },
      axisTick: { show: true },
      splitLine: { lineStyle: { color: "#eef0f3" } },
      ...more,
      axisLabel: { color: INK, hideOverlap: true, formatter: (v) => figure(v), ...more.axisLabel },
    };
  }

  // The ends of a fixed range are rarely on the ticks' grid, and would crowd their neighbours.
  const between = (min, max) => ({ min, max, splitNumber: 4, axisLabel: { showMinLabel: false, showMaxLabel: false } });

  // Rich text is drawn on the canvas, so no name can become markup.
  const tooltip = (more) => ({ trigger: "axis", renderMode: "richText", confine: true, ...more });
  const on = (index) => ({ xAxisIndex: index, yAxisIndex: index });
  const line = (data, color, more) =>
    ({ type: "line", data, color, showSymbol: false, lineStyle: { width: 1.4 }, z: 4, ...more });
  const dots = (data, color, symbolSize, more) =>
    ({ type: "scatter", data, color, symbolSize, progressive: 0, z: 3, ...more });

  // One polygon for each run of points that have both a value and an error.
  function band(xs, values, errors, more, style = { fill: BAND, stroke: BAND, lineWidth: 1 }) {
    const runs = [[]];
    xs.forEach((x, i) => {
      if (values[i] === null || errors[i] === null) runs.push([]);
      else runs.at(-1).push([x, values[i] - errors[i], values[i] + errors[i]]);
    });
    const pixel = (api, x, y) => api.coord([x, y]).map((v) => Math.max(-1e5, Math.min(1e5, v)));
    const outline = (api, run) => [
      ...run.map(([x, low]) => pixel(api, x, low)),
      ...run.map(([x, , high]) => pixel(api, x, high)).reverse(),
    ];
    return backdrop(more, (params, api) => ({
      type: "group",
      children: runs.filter((run) => run.length).map((run) => ({
        type: "polygon",
        shape: { points: outline(api, run) },
        style,
      })),
    }));
  }

  const backdrop = (more, renderItem) =>
    ({ type: "custom", data: [0], encode: { x: -1, y: -1 }, renderItem, clip: true, silent: true, z: 1, ...more });

  // A map has some 200,000 cells: too many for a shape each, so it is painted pixel by pixel.
  function colourMap(map, heights, columns, more) {
    const cells = Uint8Array.from(atob(map.cells), (c) => c.charCodeAt(0));
    return backdrop(more, ({ coordSys: box }, api) => {
      const canvas = document.createElement("canvas");
      canvas.width = Math.max(1, Math.round(box.width * devicePixelRatio));
      canvas.height = Math.max(1, Math.round(box.height * devicePixelRatio));
      const nearest = (count, place, from, length, pixels) => {
        const places = Array.from({ length: count }, (_, i) => place(i));
        return Array.from({ length: pixels }, (_, p) => {
          const at = from + ((p + 0.5) * length) / pixels;
          return places.reduce((best, v, i) => (Math.abs(v - at) < Math.abs(places[best] - at) ? i : best), 0);
        });
      };
      const columnAt = nearest(columns, (i) => api.coord([i, heights[0]])[0], box.x, box.width, canvas.width);
      const rowAt = nearest(heights.length, (i) => api.coord([0, heights[i]])[1], box.y, box.height, canvas.height);
      const image = new ImageData(canvas.width, canvas.height);
      const pixels = new DataView(image.data.buffer);
      rowAt.forEach((row, y) => columnAt.forEach((column, x) => {
        pixels.setUint32(4 * (y * canvas.width + x), palette[cells[column * heights.length + row]] * 256 + 255);
      }));
      canvas.getContext("2d").putImageData(image, 0, 0);
      return { type: "image", style: { image: canvas, x: box.x, y: box.y, width: box.width, height: box.height } };
    });
  }

  // Labels for the columns at round times between two columns, by column.
  function timeTicks({ millis, resumes }, first, last, most) {
    const cut = resumes.filter((i) => i > first && i <= last).reduce((sum, i) => sum + millis[i] - millis[i - 1], 0);
    const span = millis[last] - millis[first] - cut;
    const wanted = span / most;
    const step = TICK_STEPS.find((s) => s >= wanted) ?? Math.ceil(wanted / DAY) * DAY;
    const ticks = new Map();
    let [previous, day] = [-Infinity, ""];
    for (let i = first; i <= last; i++) {
      const round = step * Math.floor(millis[i] / step);
      if ((i === 0 || round > millis[i - 1]) && i - previous >= (0.6 * (last - first)) / most) {
        const [date, clock] = iso(millis[i] - round <= (2 * span) / (last - first + 1) ? round : millis[i]).split("T");
        const time = clock.slice(0, step < 60e3 ? 8 : 5);
        ticks.set(i, step >= DAY ? date : date === day ? time : time + "\n" + date);
        [previous, day] = [i, date];
      }
    }
    return ticks;
  }

  function period(data, element) {
    const { millis, maps, series } = data;
    const columns = millis.map((_, i) => i);
    const most = Math.max(2, Math.floor(element.clientWidth / 130));
    const option = { grid: [], xAxis: [], yAxis: [], series: [], graphic: [] };
    let ticks = timeTicks(data, 0, millis.length - 1, most);
    let top = 10;
    const panel = (height, yAxis) => {
      const index = option.grid.length;
      const isLast = index === maps.length + series.length - 1;
      option.grid.push({ left: 76, right: maps.length ? 96 : 40, top, height });
      option.yAxis.push({ ...yAxis, gridIndex: index });
      option.xAxis.push(axis(isLast ? "Time (UTC)" : "", 44, {
        type: "category",
        data: columns,
        gridIndex: index,
        splitLine: { show: false },
        axisTick: { interval: (i) => ticks.has(i), alignWithLabel: true },
        axisLabel: { lineHeight: 15, show: isLast || index === maps.length - 1, interval: (i) => ticks.has(i), formatter: (i) => ticks.get(+i) ?? "" },
      }));
      top += height + (index === maps.length - 1 ? 50 : 22);
      return on(index);
    };

    for (const map of maps) {
      const [at, height] = [top, 210];
      const range = { ...between(Math.min(...data.axis), Math.max(...data.axis)), splitLine: { show: false } };
      option.series.push(colourMap(map, data.axis, millis.length, panel(height, axis(data.axisLabel, 56, range))));
      option.graphic.push(colourBar(map, at, height));
    }
    for (const one of series) {
      const place = panel(120, axis(one.label, 56, between(one.low, one.high)));
      const alone = one.values.map((v, i) => [i, v])
        .filter(([i, v]) => v !== null && (columns.length < 150 || (one.values[i - 1] == null && one.values[i + 1] == null)));
      option.series.push(
        band(columns, one.values, one.errors, place),
        line(one.values, BLUE, { ...place, lineStyle: { width: 1.1 } }),
        dots(alone, BLUE, 4, place),
        dots(one.flaggedColumns.map((c, i) => [c, one.flaggedValues[i]]), RED, 5, { ...place, z: 5 }),
      );
    }
    element.style.height = top + 76 + "px";
    const describe = (i) => [
      iso(millis[i]).replace(".000", ""),
      ...series.map((one) => `${one.label}: ${figure(one.values[i], 5)} ± ${figure(one.errors[i], 2)}`),
    ].join("\n");
    return {
      ...option,
      axisPointer: { link: [{ xAxisIndex: "all" }] },
      tooltip: tooltip({ formatter: (points) => describe(+points[0].axisValue) }),
      dataZoom: [{
        xAxisIndex: option.grid.map((_, i) => i),
        filterMode: "none",
        bottom: 8,
        height: 20,
        showDataShadow: false,
        brushSelect: false,
        showDetail: false,
      }],
      onZoom(chart) {
        const { startValue, endValue } = chart.getOption().dataZoom[0];
        ticks = timeTicks(data, startValue, endValue, most);
        chart.setOption({});
      },
    };
  }

  function colourBar(map, top, height) {
    const colorStops = palette.slice(0, shades).map((rgb, i) => ({ offset: i / (shades - 1), color: hex(rgb) }));
    const text = (x, y, words, align, more) =>
      ({ type: "text", x, y, style: { text: words, fill: INK, align, verticalAlign: "middle" }, ...more });
    const labels = map.ticks.map((v) => text(18, height * (map.high - v) / (map.high - map.low), figure(v), "left"));
    return {
      type: "group",
      right: 84,
      top,
      bounding: "raw",
      silent: true,
      children: [
        { type: "rect", shape: { width: 13, height }, style: { fill: { type: "linear", x: 0, y: 1, x2: 0, y2: 0, colorStops } } },
        ...labels,
        text(72, height / 2, map.label, "center", { rotation: Math.PI / 2 }),
      ],
    };
  }

  function histogram({ label, low, high, counts }) {
    const width = (high - low) / counts.length;
    const edges = counts.flatMap((n, i) => [[low + i * width, n], [low + (i + 1) * width, n]]);
    return {
      grid: { left: 52, right: 18, top: 12, bottom: 44 },
      xAxis: axis(label, 26, { splitNumber: 3, splitLine: { show: false } }),
      yAxis: axis("Fits", 38, { scale: false, minInterval: 1, splitNumber: 3 }),
      series: line([[low, 0], ...edges, [high, 0]], BLUE, { areaStyle: { color: BAND, opacity: 1 }, lineStyle: { width: 1 } }),
    };
  }

  function fit(data) {
    const { x: xs, channels, masked, smooth } = data;
    const names = channels.length ? [...new Set(channels)] : [""];
    const pairs = (values, wanted) => xs.map((x, i) => [x, values[i]]).filter((_, i) => wanted(i));
    const size = xs.length > 100 ? 2.5 : 6;
    // Whole decades, with room for the rounding of x.
    const decade = (round, x) => 10 ** round(Math.log10(x));
    const range = data.logX
      ? { type: "log", splitNumber: 10, min: decade(Math.floor, 1.001 * Math.min(...xs)), max: decade(Math.ceil, 0.999 * Math.max(...xs)) }
      : { min: data.low, max: data.high, splitNumber: 6 };
    const formatter = (x) => (data.logX && x < 2 * data.zero ? "0" : figure(x));
    const xAxis = (name, gridIndex) => axis(name, 26, {
      ...range,
      gridIndex,
      axisLabel: { show: gridIndex === 1, showMinLabel: data.logX, showMaxLabel: data.logX, formatter },
    });
    const series = names.flatMap((channel, c) => {
      const colour = CATEGORIES[c % CATEGORIES.length];
      const own = (i) => !channels.length || channels[i] === channel;
      const fitted = { name: channel || "fit" };
      const curve = smooth.find((one) => one.channel === channel);
      const reached = (i) => (curve ? xs[i] >= 0.9 * curve.x[0] || !data.logX : data.line);
      return [
        ...[data.y, data.residual].map((values, panel) =>
          dots(pairs(values, (i) => own(i) && !masked[i]), channel ? colour : "#4d5866", size, { name: channel || "data", clip: false, ...on(panel) })),
        ...(curve ? [band(curve.x, curve.values, curve.errors, {}, { fill: colour, opacity: 0.22 })] : []),
        line(curve ? curve.x.map((x, i) => [x, curve.values[i]]) : pairs(data.fitted, (i) => own(i) && data.line), colour, fitted),
        dots(pairs(data.fitted, (i) => own(i) && !reached(i)), colour, size, { ...fitted, clip: false, symbol: "diamond" }),
      ];
    });
    const legend = channels.length ? names : ["data", "fit"];
    return {
      legend: { right: 10, top: 0, itemHeight: 8, itemWidth: 14, data: masked.includes(true) ? [...legend, "masked"] : legend },
      grid: [{ left: 70, right: 26, top: 22, height: 170 }, { left: 70, right: 26, top: 212, height: 84 }],
      xAxis: [xAxis("", 0), xAxis(data.label, 1)],
      yAxis: [axis(data.yLabel, 54), axis(data.residualLabel, 54, { gridIndex: 1, splitNumber: 2, scale: false })],
      series: [
        ...series,
        ...[data.y, data.residual].map((values, panel) =>
          dots(pairs(values, (i) => masked[i]), RED, size + 2, { name: "masked", ...on(panel) })),
        line(xs.map((x) => [x, 0]), GREY, { lineStyle: { width: 1 }, ...on(1) }),
      ],
    };
  }

  function pair({ axes, places, rho, ids }) {
    const points = axes[0].at
      .map((_, i) => [...axes.map(({ at, low, high }) => (at[i] < 0 ? null : low + ((high - low) * at[i]) / places)), i]);
    const [xAxis, yAxis] = axes.map(({ label, low, high }, i) => axis(label, i ? 46 : 26, { ...between(low, high), splitNumber: 3 }));
    return {
      title: { text: rho === null ? "" : "ρ = " + Number(rho.toFixed(2)), right: 12, textStyle: { fontSize: 12, color: INK } },
      tooltip: tooltip({ show: ids.length > 0, trigger: "item", formatter: ({ data }) => ids[data[2]] }),
      grid: { left: 62, right: 18, top: 24, bottom: 44 },
      xAxis,
      yAxis,
      series: dots(points, BLUE, ids.length ? 7 : 3, { itemStyle: { opacity: ids.length ? 0.8 : 0.4 } }),
    };
  }

  function profile(data) {
    const { axis: xs, values, errors, assumed } = data;
    const measured = xs.map((x, i) => [x, assumed[i] ? null : values[i]]);
    return {
      grid: { left: 70, right: 18, top: 12, bottom: 44 },
      xAxis: axis(data.axisLabel, 26, between("dataMin", "dataMax")),
      yAxis: axis(data.label, 54, between(data.low, data.high)),
      series: [band(xs, values, errors), line(xs.map((x, i) => [x, values[i]]), GREY), line(measured, BLUE)],
    };
  }

  function epochs(data) {
    const draw = ({ name, values }) => data.shares
      ? { type: "bar", name, data: values, stack: "all", barMaxWidth: 40, barCategoryGap: data.epochs.length > 60 ? "0%" : "15%" }
      : { type: "line", name, data: values, showSymbol: data.epochs.length < 40, symbolSize: 5 };
    return {
      color: CATEGORIES,
      legend: { top: 0, itemHeight: 9, itemWidth: 12, icon: "rect" },
      tooltip: tooltip({ valueFormatter: (v) => figure(v, 4) }),
      grid: { left: 62, right: 14, top: 52, bottom: 44 },
      xAxis: axis("Epoch", 26, { type: "category", data: data.epochs, splitLine: { show: false }, axisLabel: { formatter: String } }),
      yAxis: axis(data.label, 46, { scale: false, ...(data.shares ? { max: 100, interval: 25 } : {}) }),
      series: data.series.map(draw),
    };
  }

  function traces({ xLabel, yLabel, time, series }) {
    const ends = series.flatMap(({ values, errors }) =>
      values.flatMap((v, i) => (v === null ? [] : [v - 1.5 * errors[i], v + 1.5 * errors[i]])));
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    // Values as small as gamma's would be rounded to 0 on the axis.
    const unit = Math.abs(high) < 1e-6 && high > 0 ? 10 ** Math.floor(Math.log10(high)) : 1;
    const scaled = (values) => values.map((v) => (v === null ? null : v / unit));
    const day = (millis) => iso(millis).slice(0, 16).replace("T", "\n");
    return {
      color: CATEGORIES,
      legend: { show: series.length > 1, top: 0, itemHeight: 8, itemWidth: 14 },
      grid: { left: 66, right: 34, top: series.length > 1 ? 28 : 12, bottom: time ? 58 : 44 },
      xAxis: axis(xLabel, time ? 40 : 26, time ? { min: "dataMin", max: "dataMax", splitNumber: 2, axisLabel: { formatter: day, lineHeight: 14 } } : {}),
      yAxis: axis(unit === 1 ? yLabel : `${yLabel} / ${figure(unit)}`, 50, between(low / unit, high / unit)),
      series: series.flatMap(({ name, x, values, errors }, s) => [
        band(x, scaled(values), scaled(errors)),
        line(scaled(values).map((v, i) => [x[i], v]), CATEGORIES[s], { name, showSymbol: time, symbolSize: 4 }),
      ]),
    };
  }

  const kinds = { traces, period, histogram, fit, pair, profile, epochs };
  document.querySelectorAll(".chart").forEach((element, i) => {
    try {
      const { onZoom, ...option } = kinds[charts[i].kind](charts[i], element);
      const chart = echarts.init(element);
      chart.setOption({ animation: false, ...option });
      if (onZoom) chart.on("datazoom", () => onZoom(chart));
      addEventListener("resize", () => chart.resize());
      element.dataset.drawn = "";
    } catch (error) {
      element.textContent = "This chart could not be drawn: " + error;
    }
  });
})();

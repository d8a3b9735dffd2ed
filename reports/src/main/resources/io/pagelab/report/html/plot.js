// Draws each Plot: series of several styles over two axes, with numbered vertical marks.

const MARKERS_PER_LINE = 12;
const MARK_LINE = { color: '#57606a', width: 1, type: [2, 3] };

const fits = (axis, value) => Number.isFinite(value) && (!axis.logarithmic || value > 0);
const spell = (axis, value) => axis.labels[value] ?? inFull(value);

// Round ends just outside the data, where ECharts would go on to whole powers of ten.
function logEnds(values, hasBars) {
  const steps = value => [1, 2, 5, 10].map(step => Number(`${step}e${Math.floor(Math.log10(value))}`));
  const least = values.reduce((a, b) => Math.min(a, b)) / (hasBars ? 2 : 1);
  const most = values.reduce((a, b) => Math.max(a, b));
  const min = steps(least).findLast(step => step <= least);
  return { min, max: steps(most).find(step => step >= most && step > min) };
}

function plotAxis(axis, values, hasBars) {
  const axisLabel = { ...AXIS_TEXT, hideOverlap: true, formatter: tickText };
  if (axis.labels.length > 0) {
    axisLabel.formatter = label => shortened(label, 14);
    return { type: 'category', data: axis.labels, axisLabel, axisTick: { alignWithLabel: true } };
  }
  const shown = values.filter(value => fits(axis, value));
  const common = { axisLabel, axisLine: { onZero: false }, splitNumber: 4 };
  return axis.logarithmic && shown.length > 0
    ? { ...common, type: 'log', ...logEnds(shown, hasBars) }
    : { ...common, type: 'value', scale: !hasBars, minInterval: shown.every(Number.isInteger) ? 1 : 0 };
}

function plotSeries(plot, series, look) {
  const data = series.points
    .filter(point => fits(plot.x, point.x))
    .map(point => [point.x, fits(plot.y, point.y) ? point.y : NaN]);
  const common = { data, color: colourOf(look), symbol: `path://${markerOf(look)}`, progressive: 0 };
  if (series.style === 'BARS') {
    const decal = { symbol: common.symbol, color: '#fff', dashArrayX: [5, 7], dashArrayY: [5, 7] };
    const several = plot.series.filter(other => other.style === 'BARS').length > 1;
    return { ...common, type: 'bar', barMaxWidth: 40, barMinWidth: 1, itemStyle: several ? { decal } : {} };
  }
  if (series.style === 'POINTS') {
    return { ...common, type: 'scatter', symbolSize: data.length > 100 ? 4 : 8, z: 4 };
  }
  // Each series starts its markers elsewhere, so that lines which coincide can still be told apart.
  const stride = Math.ceil(data.length / MARKERS_PER_LINE);
  const isAlone = index => [index - 1, index + 1].every(beside => Number.isNaN(data[beside]?.[1] ?? NaN));
  const isMarked = index => isAlone(index) || (plot.series.length > 1 || stride === 1) && (index + look) % stride === 0;
  return {
    ...common,
    type: 'line',
    data: data.map((value, index) => isMarked(index) ? value : { value, symbol: 'none' }),
    step: series.style === 'STEPS' && 'end',
    symbolSize: 7,
    showAllSymbol: true,
    lineStyle: { width: 2, type: series.style === 'DASHED' ? [5, 4] : 'solid' },
  };
}

// The chart has room only for a mark's number; the legend has its words.
function numberedMarks(plot) {
  const shown = plot.marks.filter(mark => fits(plot.x, mark.x));
  return [...new Set(shown.map(mark => mark.x))].sort((a, b) => a - b).map((x, index) =>
    ({ x, number: `${index + 1}`, label: shown.filter(mark => mark.x === x).map(mark => mark.label).join('; ') }));
}

function markSeries(marks) {
  return {
    type: 'scatter',
    // Points without a height stretch the axis to hold the marks.
    data: marks.map(mark => [mark.x, NaN]),
    markLine: {
      silent: true,
      symbol: 'none',
      precision: -1,
      lineStyle: MARK_LINE,
      data: marks.map(mark => ({ xAxis: mark.x, label: { ...AXIS_TEXT, distance: 2, formatter: () => mark.number } })),
    },
  };
}

function plotLegend(plot, marks) {
  const series = plot.series.map(({ name, style }, look) => {
    if (style === 'BARS') {
      return legendEntry(name, { d: 'M4 0H28V10H4Z', fill: colourOf(look) },
        { d: markerOf(look), fill: '#fff', transform: 'translate(13 2) scale(.6)' });
    }
    const stroke = style === 'POINTS' ? [] : [strokeShape(look, style === 'DASHED')];
    return legendEntry(name, ...stroke, markerShape(look));
  });
  const line = { d: 'M28 0V10', stroke: MARK_LINE.color, 'stroke-dasharray': '2 2' };
  return [...series, ...marks.map(mark => legendEntry(`${mark.number}: ${mark.label}`, line))];
}

function plotTooltip(plot, marks, x) {
  const rows = plot.series.flatMap(series => series.points
    .filter(point => point.x === x && !Number.isNaN(point.y))
    .map(point => `${series.name}: ${spell(plot.y, point.y)}`));
  const labels = marks.filter(mark => mark.x === x).map(mark => mark.label);
  return tooltipOf(`${plot.x.title}: ${spell(plot.x, x)}`, [...rows, ...labels]);
}

drawAll('plot', plot => {
  const marks = numberedMarks(plot);
  const points = plot.series.flatMap(series => series.points);
  const hasBars = plot.series.some(series => series.style === 'BARS');
  const xAxis = plotAxis(plot.x, [...points, ...marks].map(point => point.x), false);
  return {
    legend: plotLegend(plot, marks),
    option: {
      grid: { ...GRID, top: 18, right: 20 },
      tooltip: { trigger: 'axis', confine: true, formatter: ([first]) => plotTooltip(plot, marks, first.value[0]) },
      xAxis: { ...xAxis, ...titled(plot.x.title), ...hasBars && xAxis.type === 'value' && { boundaryGap: ['5%', '5%'] } },
      yAxis: plotAxis(plot.y, points.map(point => point.y), hasBars),
      series: [...plot.series.map((series, look) => plotSeries(plot, series, look)), markSeries(marks)],
    },
  };
});

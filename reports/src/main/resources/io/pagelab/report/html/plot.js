// Draws each Plot: series of several styles over two axes, with vertical marks.

const MARKERS_PER_LINE = 12;
const MOST_NAMED_PLACES = 16;
const LETTERS_ON_A_PHONE = 38;
const LETTERS_OF_MARKS = 16;
const USUAL_HEIGHT = 256;
const MARK_LINE = { color: QUIET, width: 1, type: [2, 3] };

const fits = (axis, value) => Number.isFinite(value) && (!axis.logarithmic || value > 0);
// A lone point is one that the chart names, so it stands out of the crowd.
const pointSize = count => count === 1 ? 13 : count > 100 ? 4 : 8;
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
    axisLabel.formatter = label => shortened(label, 11);
    return { type: 'category', data: axis.labels, axisLabel, axisTick: { alignWithLabel: true } };
  }
  const shown = values.filter(value => fits(axis, value));
  const common = { axisLabel, axisLine: { onZero: false }, splitNumber: 4 };
  return axis.logarithmic && shown.length > 0
    ? { ...common, type: 'log', ...logEnds(shown, hasBars) }
    : { ...common, type: 'value', scale: !hasBars, minInterval: shown.every(Number.isInteger) ? 1 : 0 };
}

// Also returns the height that slanted labels take.
function horizontalAxis(plot, places, hasBars) {
  const axis = { ...plotAxis(plot.x, places, false), ...titled(plot.x.title + (plot.x.logarithmic ? ', log scale' : '')) };
  const labels = plot.x.labels;
  const longest = labels.reduce((most, label) => Math.max(most, label.length), 0);
  if (labels.length <= MOST_NAMED_PLACES && (longest + 1) * labels.length > LETTERS_ON_A_PHONE && longest > 2) {
    const room = 6 * Math.min(longest, 18);
    const axisLabel = { ...AXIS_TEXT, interval: 0, rotate: 65, formatter: label => shortened(label, 18) };
    return [{ ...axis, axisLabel, nameGap: room + 16 }, room];
  }
  if (hasBars && axis.type === 'value') {
    // Room for half a bar at each end, and no more.
    const spare = ({ min, max }) => (max - min || 1) / new Set(places).size;
    const axisLabel = { ...axis.axisLabel, showMinLabel: false, showMaxLabel: false };
    return [{ ...axis, axisLabel, min: ends => ends.min - spare(ends), max: ends => ends.max + spare(ends) }, 0];
  }
  return [axis, 0];
}

function plotSeries(plot, series, look) {
  const data = series.points
    .filter(point => fits(plot.x, point.x))
    .map(point => [point.x, fits(plot.y, point.y) ? point.y : NaN]);
  const common = { data, color: colourOf(look), symbol: `path://${markerOf(look)}`, progressive: 0 };
  if (series.style === 'BARS') {
    const decal = { symbol: common.symbol, color: PAPER, dashArrayX: [5, 7], dashArrayY: [5, 7] };
    const several = plot.series.filter(other => other.style === 'BARS').length > 1;
    return { ...common, type: 'bar', barMaxWidth: 40, barMinWidth: 1, itemStyle: several ? { decal } : {} };
  }
  if (series.style === 'POINTS') {
    return { ...common, type: 'scatter', symbolSize: pointSize(data.length), itemStyle: { opacity: 1 }, z: 4 };
  }
  // Markers are spread evenly, and start elsewhere in each series, so that lines which coincide can be told apart.
  const place = index => plot.x.logarithmic ? Math.log(data[index][0]) : data[index][0];
  const stretch = index =>
    Math.floor(MARKERS_PER_LINE * (place(index) - place(0)) / (place(data.length - 1) - place(0)) + look * 0.382);
  const isAlone = index => [index - 1, index + 1].every(beside => Number.isNaN(data[beside]?.[1] ?? NaN));
  const isMarked = index =>
    data.length <= MARKERS_PER_LINE || index === 0 || isAlone(index) || stretch(index) !== stretch(index - 1);
  return {
    ...common,
    type: 'line',
    data: data.map((value, index) => isMarked(index) ? value : { value, symbol: 'none' }),
    step: series.style === 'STEPS' && 'end',
    symbolSize: 9,
    showAllSymbol: true,
    lineStyle: { width: 2, type: series.style === 'DASHED' ? [5, 4] : 'solid' },
  };
}

// A few short marks carry their words. Others have room only for a number, and the legend has their words.
function taggedMarks(plot) {
  const shown = plot.marks.filter(mark => fits(plot.x, mark.x));
  const marks = [...new Set(shown.map(mark => mark.x))].sort((a, b) => a - b)
    .map(x => ({ x, label: shown.filter(mark => mark.x === x).map(mark => mark.label).join('; ') }));
  const isShort = marks.map(mark => mark.label).join(' ').length <= LETTERS_OF_MARKS;
  return marks.map((mark, index) => ({ ...mark, tag: isShort ? mark.label : `${index + 1}` }));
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
      data: marks.map(mark => ({ xAxis: mark.x, label: { ...AXIS_TEXT, distance: 2, formatter: () => mark.tag } })),
    },
  };
}

function plotLegend(plot, marks) {
  const series = plot.series.map(({ name, style }, look) => {
    if (style === 'BARS') {
      return legendEntry(name, { d: 'M4 0H28V10H4Z', fill: colourOf(look) },
        { d: markerOf(look), fill: PAPER, transform: 'translate(13 2) scale(.6)' });
    }
    const stroke = style === 'POINTS' ? [] : [strokeShape(look, style === 'DASHED')];
    return legendEntry(name, ...stroke, markerShape(look));
  });
  const line = { d: 'M28 0V10', stroke: MARK_LINE.color, 'stroke-dasharray': '2 2' };
  const numbered = marks.filter(mark => mark.tag !== mark.label);
  return [...series, ...numbered.map(mark => legendEntry(`${mark.tag}: ${mark.label}`, line))];
}

function plotTooltip(plot, marks, x) {
  const rows = plot.series.flatMap(series => series.points
    .filter(point => point.x === x && !Number.isNaN(point.y))
    .map(point => `${series.name}: ${spell(plot.y, point.y)}`));
  const labels = marks.filter(mark => mark.x === x).map(mark => mark.label);
  return tooltipOf(`${plot.x.title}: ${spell(plot.x, x)}`, [...rows, ...labels]);
}

drawAll('plot', plot => {
  const marks = taggedMarks(plot);
  const points = plot.series.flatMap(series => series.points);
  const hasBars = plot.series.some(series => series.style === 'BARS');
  const [xAxis, labelRoom] = horizontalAxis(plot, [...points, ...marks].map(point => point.x), hasBars);
  return {
    height: USUAL_HEIGHT + labelRoom,
    legend: plotLegend(plot, marks),
    option: {
      grid: { ...GRID, top: 18, left: 10, right: plot.x.labels.length > MOST_NAMED_PLACES ? 34 : 20 },
      tooltip: { trigger: 'axis', confine: true, formatter: ([first]) => plotTooltip(plot, marks, first.value[0]) },
      xAxis,
      yAxis: plotAxis(plot.y, points.map(point => point.y), hasBars),
      series: [...plot.series.map((series, look) => plotSeries(plot, series, look)), markSeries(marks)],
    },
  };
});

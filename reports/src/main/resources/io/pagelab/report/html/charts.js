// What all kinds of chart share. Names reach the page only as text nodes, never as markup.

// Colours are the style sheet's, so that a chart follows it into the dark and onto paper without being drawn again.
const INK = 'var(--ink)';
const QUIET = 'var(--quiet)';
const PAPER = 'var(--paper)';
const SERIES_COLOURS = 7;
// Each series also has a marker of its own, so that colour is never needed: these outlines filled, and then hollow.
const OUTLINES = [
  Array.from({ length: 16 }, (_, step) => [Math.cos, Math.sin].map(wave => 5 + 5 * wave(step * Math.PI / 8))),
  [[0, 0], [10, 0], [10, 10], [0, 10]],
  [[5, 0], [10, 10], [0, 10]],
  [[5, 0], [10, 5], [5, 10], [0, 5]],
  [[0, 0], [10, 0], [5, 10]],
  [[3.5, 0], [6.5, 0], [6.5, 3.5], [10, 3.5], [10, 6.5], [6.5, 6.5], [6.5, 10], [3.5, 10], [3.5, 6.5], [0, 6.5], [0, 3.5], [3.5, 3.5]],
  [[2, 0], [5, 3], [8, 0], [10, 2], [7, 5], [10, 8], [8, 10], [5, 7], [2, 10], [0, 8], [3, 5], [0, 2]],
  [[0, 0], [10, 5], [0, 10]],
];
const AXIS_TEXT = { color: QUIET, fontSize: 12 };
const AXIS_THEME = { axisLine: { lineStyle: { color: QUIET } }, splitLine: { lineStyle: { color: 'var(--rule)' } } };
const THEME = {
  categoryAxis: AXIS_THEME,
  valueAxis: AXIS_THEME,
  logAxis: AXIS_THEME,
  textStyle: { fontFamily: 'system-ui, sans-serif' },
  tooltip: { backgroundColor: PAPER, borderColor: QUIET, textStyle: { color: INK } },
};
const GRID = { left: 4, right: 8, top: 14, bottom: 26, containLabel: true };
// A page of hundreds of charts draws the others when they come near the screen, or are printed.
const DRAWN_AT_ONCE = 12;

const colourOf = look => `var(--series-${look % SERIES_COLOURS})`;
const titled = name => ({ name, nameLocation: 'middle', nameGap: 26, nameTextStyle: AXIS_TEXT });
const numberFormat = options => new Intl.NumberFormat('en', { maximumSignificantDigits: 5, ...options }).format;
const inFull = numberFormat({});
const compact = numberFormat({ notation: 'compact' });
const tickText = value => Math.abs(value) < 10000 ? inFull(Math.abs(value) < 1e-14 ? 0 : value) : compact(value);

function markerOf(look) {
  const corners = OUTLINES[look % OUTLINES.length];
  const ring = points => `M${points.map(point => point.map(place => place.toFixed(2)).join(' ')).join('L')}Z`;
  const centre = [0, 1].map(axis => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
  const hole = corners.map(corner => corner.map((place, axis) => centre[axis] + 0.6 * (place - centre[axis]))).reverse();
  return ring(corners) + (Math.floor(look / OUTLINES.length) % 2 ? ring(hole) : '');
}

// Cuts out the middle, because names tend to differ at their ends.
function shortened(text, length) {
  const letters = [...text];
  const head = Math.floor(length / 3);
  return letters.length <= length ? text : [...letters.slice(0, head), '\u2026', ...letters.slice(head + 1 - length)].join('');
}

function element(name, className, ...children) {
  const node = Object.assign(document.createElement(name), { className });
  node.append(...children);
  return node;
}

function svgElement(name, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', name);
  Object.entries(attributes).forEach(([key, value]) => node.setAttribute(key, value));
  node.append(...children);
  return node;
}

function legendEntry(name, ...shapes) {
  const paths = shapes.map(shape => svgElement('path', shape));
  return element('li', '', svgElement('svg', { width: 32, height: 10, 'aria-hidden': true }, ...paths), name);
}

const strokeShape = (look, dashed) =>
  ({ d: 'M0 5H32', stroke: colourOf(look), 'stroke-width': 2, 'stroke-dasharray': dashed ? '4 3' : 'none' });
const markerShape = look => ({ d: markerOf(look), fill: colourOf(look), transform: 'translate(11)' });

const tooltipOf = (heading, rows) =>
  element('div', 'tooltip', element('strong', '', heading), ...rows.map(row => element('div', '', row)));

function draw(box, option) {
  const drawing = echarts.init(box, THEME, { renderer: 'svg' });
  // ECharts would lighten what is under the pointer, and cannot read a colour that is a variable.
  const series = [option.series].flat().map(one => ({ ...one, emphasis: { disabled: true } }));
  drawing.setOption({ animation: false, grid: GRID, ...option, series });
  const fit = () => {
    drawing.resize();
    box.querySelector('svg').setAttribute('viewBox', `0 0 ${drawing.getWidth()} ${drawing.getHeight()}`);
  };
  fit();
  new ResizeObserver(fit).observe(box);
}

// `describe` turns the data of one chart into its legend, its option for ECharts and, if not the usual, its height.
function drawAll(kind, describe) {
  document.querySelectorAll(`[data-kind=${kind}] .chart`).forEach((box, index) => {
    // JSON has no infinity, so such numbers come as strings.
    const revive = (key, value) => /^(x|y|value|low|high|limit)$/.test(key) && typeof value === 'string' ? +value : value;
    const { legend, option, height } = describe(JSON.parse(box.dataset.chart, revive));
    box.after(element('ul', 'legend', ...legend));
    box.style.height = height ? `${height}px` : '';
    const drawOnce = () => echarts.getInstanceByDom(box) || draw(box, option);
    if (index < DRAWN_AT_ONCE) {
      drawOnce();
    } else {
      const whenNear = sightings => sightings.some(sighting => sighting.isIntersecting) && drawOnce();
      new IntersectionObserver(whenNear, { rootMargin: '100%' }).observe(box);
      addEventListener('beforeprint', drawOnce);
    }
  });
}

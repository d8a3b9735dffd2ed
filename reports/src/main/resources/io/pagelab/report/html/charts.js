// What all kinds of chart share. Names reach the page only as text nodes, never as markup.

// Okabe and Ito's colours. A line also has a marker of its own, so that colour is never needed.
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#222222', '#e69f00', '#56b4e9'];
const MARKERS = [
  'M0 5A5 5 0 1 1 10 5A5 5 0 1 1 0 5Z',
  'M0 0H10V10H0Z',
  'M5 0L10 10H0Z',
  'M5 0L10 5L5 10L0 5Z',
  'M0 0H10L5 10Z',
  'M3.5 0H6.5V3.5H10V6.5H6.5V10H3.5V6.5H0V3.5H3.5Z',
  'M2 0L5 3L8 0L10 2L7 5L10 8L8 10L5 7L2 10L0 8L3 5L0 2Z',
  'M0 0L10 5L0 10Z',
];
const AXIS_TEXT = { color: '#444c56', fontSize: 12 };
const GRID = { left: 4, right: 8, top: 14, bottom: 26, containLabel: true };
// A page of hundreds of charts draws the others when they come near the screen, or are printed.
const DRAWN_AT_ONCE = 12;

const colourOf = look => COLOURS[look % COLOURS.length];
const markerOf = look => MARKERS[look % MARKERS.length];
const titled = name => ({ name, nameLocation: 'middle', nameGap: 26, nameTextStyle: AXIS_TEXT });
const numberFormat = options => new Intl.NumberFormat('en', { maximumSignificantDigits: 5, ...options }).format;
const inFull = numberFormat({});
const compact = numberFormat({ notation: 'compact' });
const tickText = value => Math.abs(value) < 10000 ? inFull(Math.abs(value) < 1e-14 ? 0 : value) : compact(value);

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
  const drawing = echarts.init(box, null, { renderer: 'svg' });
  drawing.setOption({ animation: false, grid: GRID, ...option });
  const fit = () => {
    drawing.resize();
    box.querySelector('svg').setAttribute('viewBox', `0 0 ${drawing.getWidth()} ${drawing.getHeight()}`);
  };
  fit();
  new ResizeObserver(fit).observe(box);
}

// `describe` turns the data of one chart into its legend, its option for ECharts and, if not the usual, its height.
function drawAll(kind, describe) {
  document.querySelectorAll(`[data-kind=${kind}]`).forEach((box, index) => {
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

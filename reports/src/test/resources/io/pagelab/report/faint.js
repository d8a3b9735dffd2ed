// Returns each text and each series whose contrast with its ground is below what WCAG asks: 4.5 and 3.
const luminance = colour => colour.match(/[\d.]+/g).slice(0, 3)
  .map(level => level / 255)
  .map(level => level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4)
  .reduce((sum, level, channel) => sum + level * [0.2126, 0.7152, 0.0722][channel], 0);

function groundOf(node) {
  const colour = node ? getComputedStyle(node).backgroundColor : 'rgb(255, 255, 255)';
  return colour === 'rgba(0, 0, 0, 0)' ? groundOf(node.parentElement) : colour;
}

function tileUnder(node) {
  const { x, y, width, height } = node.getBoundingClientRect();
  const holds = box => box.left < x + width / 2 && x + width / 2 < box.right && box.top < y + height / 2 && y + height / 2 < box.bottom;
  return [...node.closest('svg')?.querySelectorAll('[fill^=hsl]') ?? []].find(tile => holds(tile.getBoundingClientRect()));
}

function contrast(node, paint) {
  const tile = tileUnder(node);
  const levels = [getComputedStyle(node)[paint], tile ? getComputedStyle(tile).fill : groundOf(node)].map(luminance);
  return (Math.max(...levels) + 0.05) / (Math.min(...levels) + 0.05);
}

const all = selector => [...document.querySelectorAll(selector)];
const hasText = node => [...node.childNodes].some(child => child.nodeType === Node.TEXT_NODE && child.data.trim());
return [
  ...all('body :not(script, noscript, title)').filter(hasText).filter(node => contrast(node, node.closest('svg') ? 'fill' : 'color') < 4.5),
  ...all('[fill*=series], .bar rect:not(.reference)').filter(node => contrast(node, 'fill') < 3),
  ...all('[stroke*=series], .bar .reference, .bar line').filter(node => contrast(node, 'stroke') < 3),
].map(node => node.outerHTML.slice(0, 200));

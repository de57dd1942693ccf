export function badge(count) {
  const element = document.createElement('span');
  element.className = 'badge';
  element.textContent = count > 99 ? '99+' : String(count);
  return element;
}

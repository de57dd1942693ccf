/** The page's script. It is embedded with `toString()`, so it must refer to nothing outside itself. */
export function behave(): void {
  const search = document.querySelector('#search') as HTMLInputElement;
  const found = document.querySelector('#found') as HTMLOutputElement;
  const buttons = [...document.querySelectorAll<HTMLButtonElement>('.tools button')];
  const suites = [...document.querySelectorAll<HTMLDetailsElement>('.tree details')];
  const wasOpen = new Set(suites.filter(({ open }) => open));
  const texts = new Map<Element, string>();
  let filter = 'all';

  /** Returns the text to search for an element. A test's text includes the titles of its suites. */
  function textOf(element: Element): string {
    let text = texts.get(element);
    if (text === undefined) {
      const isInTree = element.matches('.test, details');
      const own = isInTree ? element.querySelector(':scope > a, :scope > summary > b') : element;
      const suite = isInTree ? element.parentElement?.closest('details') : undefined;
      text = `${suite ? textOf(suite) : ''} ${own?.textContent?.toLowerCase()}`;
      texts.set(element, text);
    }
    return text;
  }

  function apply(): void {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const states = filter === 'skipped' ? ['pending', 'not-run'] : [filter];
    const isNarrowed = words.length > 0 || filter !== 'all';
    const inUse = new Set<Element>();
    let count = 0;
    for (const item of document.querySelectorAll<HTMLElement>('[data-state]')) {
      const hasState = filter === 'all' || states.some((state) => item.dataset['state']?.includes(state));
      const isShown = hasState && words.every((word) => textOf(item).includes(word));
      item.hidden = !isShown;
      if (isShown && item.matches('.test')) count++;
      for (let at = item.parentElement; isShown && at && !inUse.has(at); at = at.parentElement) inUse.add(at);
    }
    for (const group of document.querySelectorAll<HTMLElement>('[data-group], .tree details'))
      group.hidden = !inUse.has(group);
    // Opening thousands of suites would make typing slow.
    for (const suite of suites) suite.open = (isNarrowed && count <= 1000) || wasOpen.has(suite);
    for (const button of buttons) button.setAttribute('aria-pressed', String(button.value === filter));
    found.value = isNarrowed ? `${count} ${count === 1 ? 'test' : 'tests'}` : '';
  }

  function reveal(): void {
    const target = location.hash ? document.getElementById(location.hash.slice(1)) : null;
    if (!target) return;
    if (target.closest('[hidden]')) {
      [search.value, filter] = ['', 'all'];
      apply();
    }
    for (let at = target.closest('details'); at; at = at.parentElement?.closest('details') ?? null)
      at.open = true;
    target.scrollIntoView();
  }

  search.addEventListener('input', apply);
  for (const button of buttons) {
    button.addEventListener('click', () => {
      filter = button.value;
      apply();
    });
  }
  document.querySelector('#theme')?.addEventListener('click', () => {
    const { style } = document.documentElement;
    const isDark = style.colorScheme
      ? style.colorScheme === 'dark'
      : matchMedia('(prefers-color-scheme: dark)').matches;
    style.colorScheme = isDark ? 'light' : 'dark';
  });
  addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === search) return;
    event.preventDefault();
    search.focus();
  });
  addEventListener('hashchange', reveal);
  reveal();
}

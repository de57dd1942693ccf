/** The page's script. It is embedded with `toString()`, so it must refer to nothing outside itself. */
export function behave(createSorter: typeof sorter, copy: typeof copyCommand): void {
  const search = document.querySelector('#search') as HTMLInputElement;
  const found = document.querySelector('#found') as HTMLOutputElement;
  const buttons = [...document.querySelectorAll<HTMLButtonElement>('[role=group] button')];
  const suites = [...document.querySelectorAll<HTMLDetailsElement>('.tree details, .cause')];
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
    for (
      let at =
        target.querySelector<HTMLDetailsElement>(':scope.folded > details') ?? target.closest('details');
      at;
      at = at.parentElement?.closest('details') ?? null
    )
      at.open = true;
    target.scrollIntoView();
    target.querySelector<HTMLElement>('a, summary')?.focus({ preventScroll: true });
  }

  function stepToFailure(step: number): void {
    const cards = [...document.querySelectorAll('#failures article.card:not([hidden])')];
    const at = cards.findIndex((card) => (card.closest('.cause') ?? card).contains(document.activeElement));
    const next = cards[at < 0 ? 0 : at + step];
    if (!next) return;
    location.hash = next.id;
    reveal();
  }

  const sortButton = document.querySelector('#sort') as HTMLButtonElement;
  const sort = createSorter();
  sortButton.addEventListener('click', () => {
    // A row's text is read while the row is still inside its suites.
    for (const row of document.querySelectorAll('.test')) textOf(row);
    sortButton.setAttribute('aria-pressed', String(sort()));
    apply();
    document.querySelector('#tests')?.scrollIntoView();
  });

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
    if (event.key === 'Escape') search.blur();
    if (event.target === search || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === '/') search.focus();
    else if (event.key === 's') sortButton.click();
    else if (event.key === 'j' || event.key === 'k') stepToFailure(event.key === 'j' ? 1 : -1);
    else return;
    event.preventDefault();
  });
  addEventListener('click', copy);
  addEventListener('hashchange', reveal);
  reveal();
}

/** Copies the command beside a button that was clicked. */
export function copyCommand({ target }: Event): void {
  if (!(target instanceof Element) || !target.matches('.command button')) return;
  getSelection()?.selectAllChildren(target.previousElementSibling as Element);
  // The Clipboard API is missing on a CI server without HTTPS. If this fails too, the command stays selected.
  target.textContent = document.execCommand('copy') ? 'Copied' : 'Selected';
  setTimeout(() => (target.textContent = 'Copy'), 2000);
}

/** Returns the function that switches between the tree and a list by duration, and says whether the list is shown. */
export function sorter(): () => boolean {
  /** The marks of the rows' places in the tree, while they are in the list. */
  const places = new Map<HTMLElement, Node>();
  return () => {
    if (places.size > 0) {
      for (const [row, place] of places) place.parentNode?.replaceChild(row, place);
      places.clear();
      return false;
    }
    for (const row of document.querySelectorAll<HTMLElement>('.test')) {
      let path = '';
      for (
        let at = row.closest('details:not(.file)');
        at;
        at = at.parentElement?.closest('details:not(.file)') ?? null
      )
        path = `${at.querySelector('b')?.textContent} › ${path}`;
      row.querySelector('a')?.setAttribute('data-suites', path);
      places.set(row, row.parentNode?.insertBefore(new Comment(), row) as Node);
    }
    const [tree, rows] = [document.querySelector('.tree'), [...places.keys()]];
    for (const row of rows.toSorted((a, b) => Number(b.dataset['ms']) - Number(a.dataset['ms'])))
      tree?.append(row);
    return places.size > 0;
  };
}

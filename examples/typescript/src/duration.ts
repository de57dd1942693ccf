type Unit = 's' | 'm' | 'h';

const SECONDS: Record<Unit, number> = { s: 1, m: 60, h: 3600 };

export function parseDuration(text: string): number {
  const match = /^(\d+)([smh])$/.exec(text);
  if (!match) throw new SyntaxError(`not a duration: ${text}`);
  return Number(match[1]) * SECONDS[match[2] as Unit];
}

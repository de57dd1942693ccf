export const withoutSecrets = (text: string): string => text;

import fs from 'node:fs';

/** The licences of the packages in a bundle, as comments for its end. */
export function licencesOf({ moduleIds }) {
  const folders = new Set(
    moduleIds.flatMap((id) => /^.*node_modules[\\/](?:@.+?[\\/])?[^\\/]+/.exec(id) ?? []),
  );
  return Array.from(folders, (folder) => {
    const file = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const text = file
      ? fs.readFileSync(`${folder}/${file}`, 'utf8')
      : `${JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8')).license}\n`;
    return `/*! ${folder.replace(/^.*node_modules./, '')}\n\n${text.replaceAll('*/', '* /')}*/`;
  }).join('\n');
}

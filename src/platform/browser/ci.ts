import { processState } from '../process-state.js';

export const isCi = processState.connection?.settings.isCi ?? false;

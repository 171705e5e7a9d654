// cosmiconfig ships this class without its types.
import type { CosmiconfigResult, Options } from 'cosmiconfig';

declare module 'cosmiconfig/dist/Explorer.js' {
  export class Explorer {
    constructor(options: Partial<Options> & { moduleName: string });
    load(file: string): Promise<CosmiconfigResult>;
  }
}

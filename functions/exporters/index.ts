export { checkExporters, type ExporterLag, readExporterLags } from './lag.ts';

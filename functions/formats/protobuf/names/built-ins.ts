import type { DescFile } from '@bufbuild/protobuf';
import * as wkt from '@bufbuild/protobuf/wkt';
import type { ProtoFile } from '../ast.ts';
import { fileFromDescriptor } from '../descriptor/from-descriptor.ts';
import { parseText } from '../text/parse.ts';

/** A file that any schema may import without a reference. */
export interface BuiltIn {
  readonly path: string;
  /** Parses the file on first use. */
  readonly load: () => ProtoFile;
}

const GOOGLE_PROTOBUF: Record<string, DescFile> = {
  any: wkt.file_google_protobuf_any,
  api: wkt.file_google_protobuf_api,
  descriptor: wkt.file_google_protobuf_descriptor,
  duration: wkt.file_google_protobuf_duration,
  empty: wkt.file_google_protobuf_empty,
  field_mask: wkt.file_google_protobuf_field_mask,
  source_context: wkt.file_google_protobuf_source_context,
  struct: wkt.file_google_protobuf_struct,
  timestamp: wkt.file_google_protobuf_timestamp,
  type: wkt.file_google_protobuf_type,
  wrappers: wkt.file_google_protobuf_wrappers,
};

const GOOGLE_TYPE = {
  calendar_period: enumOf('CalendarPeriod', 'CALENDAR_PERIOD_UNSPECIFIED DAY WEEK FORTNIGHT MONTH QUARTER HALF YEAR'),
  color: 'message Color { float red = 1; float green = 2; float blue = 3; google.protobuf.FloatValue alpha = 4; }',
  date: 'message Date { int32 year = 1; int32 month = 2; int32 day = 3; }',
  datetime: `
    message DateTime {
      int32 year = 1; int32 month = 2; int32 day = 3;
      int32 hours = 4; int32 minutes = 5; int32 seconds = 6; int32 nanos = 7;
      oneof time_offset { google.protobuf.Duration utc_offset = 8; TimeZone time_zone = 9; }
    }
    message TimeZone { string id = 1; string version = 2; }`,
  dayofweek: enumOf('DayOfWeek', 'DAY_OF_WEEK_UNSPECIFIED MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY'),
  decimal: 'message Decimal { string value = 1; }',
  expr: 'message Expr { string expression = 1; string title = 2; string description = 3; string location = 4; }',
  fraction: 'message Fraction { int64 numerator = 1; int64 denominator = 2; }',
  interval: 'message Interval { google.protobuf.Timestamp start_time = 1; google.protobuf.Timestamp end_time = 2; }',
  latlng: 'message LatLng { double latitude = 1; double longitude = 2; }',
  money: 'message Money { string currency_code = 1; int64 units = 2; int32 nanos = 3; }',
  month: enumOf(
    'Month',
    'MONTH_UNSPECIFIED JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER',
  ),
  phone_number: `
    message PhoneNumber {
      oneof kind { string e164_number = 1; ShortCode short_code = 2; }
      string extension = 3;
      message ShortCode { string region_code = 1; string number = 2; }
    }`,
  postal_address: `
    message PostalAddress {
      int32 revision = 1; string region_code = 2; string language_code = 3; string postal_code = 4;
      string sorting_code = 5; string administrative_area = 6; string locality = 7; string sublocality = 8;
      repeated string address_lines = 9; repeated string recipients = 10; string organization = 11;
    }`,
  quaternion: 'message Quaternion { double x = 1; double y = 2; double z = 3; double w = 4; }',
  timeofday: 'message TimeOfDay { int32 hours = 1; int32 minutes = 2; int32 seconds = 3; int32 nanos = 4; }',
};

const CONFLUENT = {
  meta: `
    message Meta { string doc = 1; map<string, string> params = 2; repeated string tags = 3; repeated Rule rules = 4; }
    message Rule { string name = 1; string doc = 2; string expr = 3; string sql = 4; }
    extend google.protobuf.FileOptions { Meta file_meta = 1088; }
    extend google.protobuf.MessageOptions { Meta message_meta = 1088; }
    extend google.protobuf.FieldOptions { Meta field_meta = 1088; }
    extend google.protobuf.EnumOptions { Meta enum_meta = 1088; }
    extend google.protobuf.EnumValueOptions { Meta enum_value_meta = 1088; }`,
};

const CONFLUENT_TYPE = {
  decimal: 'message Decimal { bytes value = 1; uint32 precision = 2; int32 scale = 3; }',
  variant: 'message Variant { bytes metadata = 1; bytes value = 2; }',
};

export const BUILT_IN_PACKAGES: ReadonlyMap<string, readonly BuiltIn[]> = new Map([
  builtInPackage('google.protobuf', GOOGLE_PROTOBUF),
  builtInPackage('google.type', GOOGLE_TYPE),
  builtInPackage('confluent', CONFLUENT),
  builtInPackage('confluent.type', CONFLUENT_TYPE),
]);

const PATHS = new Set([...BUILT_IN_PACKAGES.values()].flat().map(({ path }) => path));

/** Whether the import needs no reference. */
export function isBuiltInImport(path: string): boolean {
  return PATHS.has(path);
}

function builtInPackage(packageName: string, sources: Record<string, string | DescFile>): [string, BuiltIn[]] {
  const files = Object.entries(sources).map(([name, source]) => {
    let file: ProtoFile | undefined;
    const parse = (): ProtoFile =>
      typeof source === 'string'
        ? parseText(`syntax = "proto3"; package ${packageName}; ${source}`)
        : fileFromDescriptor(source.proto);
    return { path: `${packageName.replaceAll('.', '/')}/${name}.proto`, load: () => (file ??= parse()) };
  });
  return [packageName, files];
}

/** An enum whose constants count up from zero. */
function enumOf(name: string, constants: string): string {
  const statements = constants.split(' ').map((constant, number) => `${constant} = ${number};`);
  return `enum ${name} { ${statements.join(' ')} }`;
}

import { FieldDescriptorProto_Type as Type } from '@bufbuild/protobuf/wkt';

export interface ScalarType {
  readonly code: Type;
  /** Types with the same encoding can read each other's values. */
  readonly encoding: string;
  /** Present for integers. */
  readonly bounds?: readonly [min: bigint, max: bigint];
}

const INT32 = [-(2n ** 31n), 2n ** 31n - 1n] as const;
const INT64 = [-(2n ** 63n), 2n ** 63n - 1n] as const;
const UINT32 = [0n, 2n ** 32n - 1n] as const;
const UINT64 = [0n, 2n ** 64n - 1n] as const;

export const ENUM_ENCODING = 'varint';
export const STRING_ENCODING = 'length-delimited';

export const SCALARS: ReadonlyMap<string, ScalarType> = new Map<string, ScalarType>([
  ['int32', { code: Type.INT32, encoding: ENUM_ENCODING, bounds: INT32 }],
  ['int64', { code: Type.INT64, encoding: ENUM_ENCODING, bounds: INT64 }],
  ['uint32', { code: Type.UINT32, encoding: ENUM_ENCODING, bounds: UINT32 }],
  ['uint64', { code: Type.UINT64, encoding: ENUM_ENCODING, bounds: UINT64 }],
  ['bool', { code: Type.BOOL, encoding: ENUM_ENCODING }],
  ['sint32', { code: Type.SINT32, encoding: 'zigzag', bounds: INT32 }],
  ['sint64', { code: Type.SINT64, encoding: 'zigzag', bounds: INT64 }],
  ['fixed32', { code: Type.FIXED32, encoding: 'fixed32', bounds: UINT32 }],
  ['sfixed32', { code: Type.SFIXED32, encoding: 'fixed32', bounds: INT32 }],
  ['fixed64', { code: Type.FIXED64, encoding: 'fixed64', bounds: UINT64 }],
  ['sfixed64', { code: Type.SFIXED64, encoding: 'fixed64', bounds: INT64 }],
  ['float', { code: Type.FLOAT, encoding: 'float' }],
  ['double', { code: Type.DOUBLE, encoding: 'double' }],
  ['string', { code: Type.STRING, encoding: STRING_ENCODING }],
  ['bytes', { code: Type.BYTES, encoding: STRING_ENCODING }],
]);

export function isFloatType(type: string): boolean {
  return type === 'float' || type === 'double';
}

export function isNumberType(type: string): boolean {
  return isFloatType(type) || SCALARS.get(type)?.bounds !== undefined;
}

export function isMapKeyType(type: string): boolean {
  return SCALARS.has(type) && !isFloatType(type) && type !== 'bytes';
}

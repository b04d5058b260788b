# Gives springdoc the texts of controllers and models that have Swagger 2's annotations. It also keeps hidden what
# they hide. An @Api with several tags is refused; exclude that class, and add a @Tag for each.
version: 1
imports:
  - io.swagger.annotations.*
  - io.swagger.v3.oas.annotations.Hidden
  - io.swagger.v3.oas.annotations.Operation
  - io.swagger.v3.oas.annotations.Parameter
  - io.swagger.v3.oas.annotations.media.Schema
  - io.swagger.v3.oas.annotations.tags.Tag
rules:
  - add: '@Tag(name = {{@Api.tags}}, description = {{@Api.description}})'
    annotatedWith: [Api, '!@Api(tags = "")']
    optional: true
  - add: '@Tag(name = {{.class|kebab}}, description = {{@Api.description}})'
    annotatedWith: '@Api(tags = "")'
    optional: true
  - add: '@Hidden'
    annotatedWith: '@Api(hidden = true)'
    optional: true
  - add: >-
      @Operation(summary = {{@ApiOperation.value}}, description = {{@ApiOperation.notes}},
        hidden = {{@ApiOperation.hidden}})
    annotatedWith: ApiOperation
  - add: '@Parameter(description = {{@ApiParam.value}}, example = {{@ApiParam.example}}, hidden = {{@ApiParam.hidden}})'
    annotatedWith: ApiParam
    optional: true
  # One for each @ApiResponse, also for those in an @ApiResponses.
  - add: >-
      @io.swagger.v3.oas.annotations.responses.ApiResponse(
        responseCode = {{@ApiResponse.code}}, description = {{@ApiResponse.message}})
    annotatedWith: ['io.swagger.annotations.ApiResponse*', '!@ApiResponses({})']
    optional: true
  - add: '@Schema(description = {{@ApiModel.description}})'
    annotatedWith: ApiModel
    optional: true
  - add: >-
      @Schema(description = {{@ApiModelProperty.value}}, example = {{@ApiModelProperty.example}},
        hidden = {{@ApiModelProperty.hidden}})
    annotatedWith: ApiModelProperty
    optional: true
